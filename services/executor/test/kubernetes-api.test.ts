import { once } from "node:events";
import { createServer } from "node:http";
import { KubeConfig } from "@kubernetes/client-node";
import { TransientError } from "@switchyard/bus";
import { expect, onTestFinished, test, vi } from "vitest";
import { z } from "zod";
import { ApiRefusal, KubernetesApi, WARM_UP_MS } from "../src/backends/kubernetes/api.ts";

test("a 403 is an outage just after the server was away, and a refusal at any other time", async () => {
  let isAway = false;
  const server = createServer((request, reply) =>
    isAway ? request.socket.destroy() : reply.writeHead(403, { connection: "close" }).end('{"message":"forbidden"}'),
  ).listen(0, "127.0.0.1");
  await once(server, "listening");
  const config = new KubeConfig();
  const cluster = { name: "test", server: `http://127.0.0.1:${server.address().port}`, skipTLSVerify: true };
  config.loadFromClusterAndUser(cluster, { name: "test" });
  const api = new KubernetesApi(config);
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => {
    vi.useRealTimers();
    api.close();
    server.close();
  });
  const list = () => api.list("/api/v1/pods", z.unknown(), {});

  await expect(list()).rejects.toThrow(ApiRefusal);
  isAway = true;
  await expect(list()).rejects.toThrow(TransientError);
  isAway = false;
  await expect(list()).rejects.toThrow(TransientError);
  vi.setSystemTime(Date.now() + WARM_UP_MS);
  await expect(list()).rejects.toThrow(ApiRefusal);
});
