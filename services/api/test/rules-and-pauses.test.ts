import { afterAll, beforeAll, expect, test } from "vitest";
import { startTestHost } from "../../../tests/support/index.ts";
import { api } from "../src/index.ts";
import { lastLines } from "../src/log-formats.ts";

let host: Awaited<ReturnType<typeof startTestHost>>;
beforeAll(async () => {
  host = await startTestHost({ services: [api] });
});
afterAll(() => host.stop());

const call = (method, path, body = undefined) => host.request(method, `/api/v1/${path}`, body);

test("a rule is stored, listed, read and deleted", async () => {
  const put = async (body) => (await call("PUT", "rules/org.style", body)).status;
  expect([
    await put({ text: "One" }),
    await put({ text: "Two\n" }),
    await put({ text: " " }),
    await put({ txt: "x" }),
  ]).toEqual([201, 200, 422, 422]);
  expect((await call("GET", "rules/org.style")).json.text).toBe("Two\n");
  expect((await call("GET", "rules")).json.items).toMatchObject([{ name: "org.style" }]);
  expect((await call("GET", "rules/org.styel")).json.detail).toContain('did you mean "org.style"');
  expect([(await call("DELETE", "rules/org.style")).status, (await call("GET", "rules/org.style")).status]).toEqual([
    204, 404,
  ]);
});

test("a pause outlasts an edit, and ends with a resume or a deletion", async () => {
  const store = (script) => call("PUT", "pipelines/p", { pipeline: { stages: [{ steps: [script] }] } });
  const pausedBy = async () => (await call("GET", "pipelines")).json.items[0].pausedBy;
  expect((await call("POST", "pipelines/p/pause")).status).toBe(404);
  await store("echo 1");
  await call("POST", "pipelines/p/pause");
  await store("echo 2");
  expect(await pausedBy()).toBe("admin");
  expect((await call("POST", "pipelines/p/resume")).json).toEqual({ name: "p", paused: false });
  expect(await pausedBy()).toBeUndefined();
  await call("POST", "pipelines/p/pause");
  await call("DELETE", "pipelines/p");
  await store("echo 3");
  expect(await pausedBy()).toBeUndefined();
});

test("a log's tail spans chunks, and is bounded however long a line is", async () => {
  const tail = async (chunks, count) =>
    String(
      (
        await lastLines(
          chunks.map((chunk) => Buffer.from(chunk)),
          count,
        ).next()
      ).value,
    );
  expect(await tail(["a\nb", "é\nc\n"], 2)).toBe("bé\nc\n");
  expect(await tail(["a\nlast"], 1)).toBe("last");
  expect(await tail([], 5)).toBe("");
  expect(await tail(Array(40).fill("x".repeat(100_000)), 5)).toHaveLength(256 * 1024);
});
