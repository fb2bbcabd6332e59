import { expect, test } from "vitest";
import { modelAccess } from "../src/agents/model.ts";
import { readRegistryEntry } from "../src/agents/registry.ts";

const entryOf = (body, status = 200) =>
  readRegistryEntry("https://registry.example/wiki", async () => Response.json(body, { status }));
const packaged = (registryType, identifier, more = {}) => ({
  server: { packages: [{ registryType, identifier, version: "1.2.0", ...more }] },
});

test("a registry's package becomes a pinned command or image", async () => {
  const packageArguments = [
    { type: "named", name: "--mode", default: "read" },
    { type: "positional", value: "/docs" },
    { type: "named", name: "--unset" },
  ];
  expect(await entryOf(packaged("npm", "@acme/wiki", { packageArguments }))).toMatchObject({
    entrypoint: ["npx", "--yes", "@acme/wiki@1.2.0"],
    args: ["--mode", "read", "/docs"],
  });
  expect((await entryOf(packaged("pypi", "wiki"))).entrypoint).toEqual(["uvx", "wiki@1.2.0"]);
  expect(await entryOf(packaged("oci", "acme/wiki").server)).toEqual({ image: "acme/wiki:1.2.0", args: [] });
});

test.each([
  [packaged("nuget", "Wiki"), 200, "no stdio package"],
  [packaged("npm", "--call=id"), 200, "no stdio package"],
  [{}, 404, "it answered 404"],
  [{ padding: "x".repeat(2 ** 20) }, 200, "larger than 1 MiB"],
])("an unusable entry is named with its fault (%#)", async (body, status, why) => {
  await expect(entryOf(body, status)).rejects.toThrow(why);
});

test.each([
  [{ type: "anthropic" }, "https://api.anthropic.com/v1/messages"],
  [{ type: "anthropic", url: "https://ai.example/claude/" }, "https://ai.example/claude/v1/messages"],
  [{ type: "OpenAI" }, "https://api.openai.com/v1/chat/completions"],
  [{ type: "ollama", url: "http://ollama:11434" }, "http://ollama:11434/v1/chat/completions"],
  [
    { type: "openai-compatible", url: "https://ai.example/gpt?api-version=1" },
    "https://ai.example/gpt/chat/completions?api-version=1",
  ],
])("the connector %j is asked at %s", (fields, url) => expect(modelAccess("llm", fields, "m").url).toBe(url));

test("a connector that cannot serve says why", () => {
  expect(() => modelAccess("llm", { type: "antropic" }, "m")).toThrow('did you mean "anthropic"');
  expect(() => modelAccess("llm", { type: "anthropic" }, undefined)).toThrow('has no "model"');
});
