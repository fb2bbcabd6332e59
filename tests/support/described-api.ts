import { Ajv2020 } from "ajv/dist/2020.js";
import { expect } from "vitest";

/** Calls `/api/v1`, and holds every reply to what the server's own OpenAPI document says of it. */
export async function describedApi(request) {
  const document = (await request("GET", "/api/v1/openapi.json")).json;
  // The document leaves room for later fields. Here, a field that it does not name is a fault.
  const close = (_key, value) =>
    value?.type === "object" && value.properties ? { additionalProperties: false, ...value } : value;
  const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(
    JSON.parse(JSON.stringify(document), close),
    "api",
  );
  return async (method, path, body = undefined, headers = {}) => {
    const reply = await request(method, `/api/v1/${path}`, body, headers);
    const fits = (each) => new RegExp(`^${each.replace(/\{\w+\}/g, "[^/]+")}(\\?|$)`).test(`/api/v1/${path}`);
    const template = Object.keys(document.paths).find(fits);
    if (reply.status >= 400) return reply;
    expect(document.paths[template][method.toLowerCase()].responses).toHaveProperty(String(reply.status));
    if (reply.json) {
      const place = [
        "paths",
        template,
        method.toLowerCase(),
        "responses",
        reply.status,
        "content",
        "application/json",
        "schema",
      ];
      const validate = ajv.getSchema(
        `api#/${place.map((part) => encodeURIComponent(String(part).replaceAll("/", "~1"))).join("/")}`,
      );
      expect(validate(reply.json) || validate.errors, `${method} ${path}`).toBe(true);
    }
    return reply;
  };
}
