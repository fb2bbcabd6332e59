import { STATUS_CODES } from "node:http";
import { z } from "zod";
import manifest from "../../../package.json" with { type: "json" };
import { rolesOf } from "./access.ts";
import type { RouteSpec } from "./route.ts";
import { problemShape } from "./shapes.ts";

export interface DescribedRoute {
  method: string;
  /** Under `/api/v1`, with `:name` for a parameter. */
  path: string;
  spec: RouteSpec;
}

type JsonSchema = z.core.JSONSchema.JSONSchema;

const TEXT = { schema: { type: "string" } };

const errorShape = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    problems: z.array(z.union([problemShape, z.object({ field: z.string(), message: z.string() })])).optional(),
  })
  .meta({ id: "Problem" });

/** Turns zod schemas into JSON Schema, and gathers those that have a name. */
class Schemas {
  readonly named: Record<string, JsonSchema> = {};

  // As input, an object leaves room for more fields, which later releases add to replies.
  of(schema: z.ZodType): JsonSchema {
    const text = JSON.stringify(z.toJSONSchema(schema, { io: "input", unrepresentable: "any", override: dropNoise }));
    const {
      $schema: _dialect,
      $defs,
      ...converted
    } = JSON.parse(text.replaceAll('"#/$defs/', '"#/components/schemas/'));
    Object.assign(this.named, $defs);
    return converted;
  }
}

function dropNoise({ jsonSchema }: { jsonSchema: JsonSchema }): void {
  if (jsonSchema.format === "date-time") delete jsonSchema.pattern;
  if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
  if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum;
}

function parametersOf({ path, spec }: DescribedRoute, schemas: Schemas): object[] {
  const { properties = {}, required = [] } = spec.query ? schemas.of(spec.query) : {};
  return [
    ...[...path.matchAll(/:(\w+)/g)].map(([, name]) => ({ name, in: "path", required: true, ...TEXT })),
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: "query",
      required: required.includes(name),
      schema,
    })),
    ...Object.entries(spec.headers ?? {}).map(([name, description]) => ({ name, in: "header", description, ...TEXT })),
  ];
}

function operationOf(described: DescribedRoute, schemas: Schemas): object {
  const { method, path, spec } = described;
  const { summary, body, reply, media = [], statuses = [200] } = spec;
  const content = {
    ...(reply && { "application/json": { schema: schemas.of(reply) } }),
    ...Object.fromEntries(media.map((type) => [type, TEXT])),
  };
  const words = path.replaceAll(":", "by-").split(/\W+/);
  const bodySchema = body && body !== "yaml" ? schemas.of(body) : undefined;
  return {
    operationId: method.toLowerCase() + words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(""),
    tags: [path.split(/[/.]/)[1]],
    summary,
    description: `Roles: ${rolesOf(`${method} ${path}`).join(", ")}.`,
    parameters: parametersOf(described, schemas),
    requestBody: body && {
      required: !bodySchema || Boolean(bodySchema.required?.length),
      content: bodySchema ? { "application/json": { schema: bodySchema } } : { "application/yaml": TEXT },
    },
    responses: {
      ...Object.fromEntries(
        statuses.map((status) => [status, { description: STATUS_CODES[status], ...(status !== 204 && { content }) }]),
      ),
      default: { $ref: "#/components/responses/Problem" },
    },
  };
}

export function openApiDocument(routes: DescribedRoute[], publicUrl = ""): object {
  const schemas = new Schemas();
  const paths: Record<string, object> = {};
  for (const described of routes) {
    const path = `/api/v1${described.path.replace(/:(\w+)/g, "{$1}")}`;
    paths[path] = { ...paths[path], [described.method.toLowerCase()]: operationOf(described, schemas) };
  }
  const problem = {
    description: "An RFC 9457 problem",
    content: { "application/problem+json": { schema: schemas.of(errorShape) } },
  };
  return {
    openapi: "3.1.0",
    info: { title: "Switchyard", version: manifest.version, description: manifest.description },
    servers: [{ url: publicUrl || "/" }],
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
      responses: { Problem: problem },
      schemas: schemas.named,
    },
  };
}
