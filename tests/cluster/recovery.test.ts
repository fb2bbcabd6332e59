import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { eventually, kubectl, run, setting } from "./support/cluster.ts";
import { install } from "./support/installation.ts";
import { GATE, oneStage } from "./support/product.ts";

const count = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => `${from + index}\n`).join("");
const counting = (to) => `echo x >>runs; for n in $(seq ${to}); do echo $n; sleep 0.1; done`;

async function installFor({ onTestFinished }, options?) {
  const yard = await install(options);
  onTestFinished(yard.stop);
  return yard;
}

describe.concurrent("when the executor is killed", () => {
  test("a step runs once and its log is whole, whether it still runs, has ended or holds outputs", async (context) => {
    const yard = await installFor(context);
    const [running, ended, holding, deleted] = await Promise.all([
      yard.start(oneStage([`${counting(200)}; ${GATE}`, "cat runs"])),
      yard.start(oneStage([`echo x >>runs; seq 20; ${GATE}; printf last`, "cat runs"])),
      yard.start(
        oneStage([{ id: "a", run: `seq 20; ${GATE}; echo V=kept >$DRONE_OUTPUT` }, "echo <+steps.a.outputs.V>"]),
      ),
      yard.start(oneStage(["seq 20; sleep 600"])),
    ]);
    await Promise.all([running, ended, holding, deleted].map((each) => each.printed("20\n")));
    await yard.executor.stop("SIGKILL");
    await Promise.all([ended.openGate(), holding.openGate()]);
    await yard.namespace.kubectl(["delete", "jobs", "-l", `switchyard/run=${deleted.id}`, "--cascade=foreground"]);
    await ended.pod(({ status }) => status.phase === "Succeeded");
    await Promise.all([yard.startServices("executor"), yard.startServices("executor")]);
    await running.openGate();

    expect(await running.outcome()).toMatchObject({ status: "succeeded", log: `${count(1, 200)}x\n` });
    expect(await ended.outcome()).toMatchObject({ status: "succeeded", log: `${count(1, 20)}last\nx\n` });
    expect(await holding.outcome()).toMatchObject({ status: "succeeded", log: `${count(1, 20)}kept\n` });
    expect(await deleted.outcome()).toMatchObject({
      status: "failed",
      reason: "the step's Job was deleted",
      log: count(1, 20),
    });
    for (const each of [running, ended, holding, deleted]) await each.isCleanedUp();
  });

  test("the next one removes what ended runs left, and nothing of a live run or another installation", async (context) => {
    const yard = await installFor(context);
    const [over, live] = await Promise.all(["true", GATE].map((script) => yard.start(oneStage([script, "true"]))));
    const { labels } = (await live.pod()).metadata;
    await over.end();
    await over.isCleanedUp();
    await yard.executor.stop("SIGKILL");
    const container = { name: "step", image: setting("SWITCHYARD_DEFAULT_IMAGE") };
    const leftovers = (name, installation) => {
      const metadata = { name, labels: { "switchyard/installation": installation, "switchyard/run": over.id } };
      const job = { suspend: true, template: { spec: { restartPolicy: "Never", containers: [container] } } };
      const claim = { accessModes: ["ReadWriteOnce"], resources: { requests: { storage: "1Gi" } } };
      return yard.namespace.create(
        { apiVersion: "batch/v1", kind: "Job", metadata, spec: job },
        { apiVersion: "v1", kind: "Secret", metadata },
        { apiVersion: "v1", kind: "PersistentVolumeClaim", metadata, spec: claim },
      );
    };
    await Promise.all([leftovers("ours", labels["switchyard/installation"]), leftovers("theirs", "another")]);
    await yard.startServices("executor");
    const names = async () => (await over.objects("jobs,secrets,pvc")).map(({ metadata }) => metadata.name);
    await eventually("the sweep", async () => !(await names()).includes("ours"));
    await live.openGate();
    expect((await live.end()).status).toBe("succeeded");
    expect(await names()).toEqual(["theirs", "theirs", "theirs"]);
  });

  test("or paused, the one that takes over and the one that wakes do not run the step twice", async (context) => {
    const yard = await installFor(context);
    const started = await yard.start(oneStage([`${counting(200)}`, "cat runs"]));
    await started.printed("10\n");
    process.kill(yard.executor.pid, "SIGSTOP");
    try {
      await yard.startServices("executor");
      await started.printed("150\n");
    } finally {
      process.kill(yard.executor.pid, "SIGCONT");
    }
    expect(await started.outcome()).toMatchObject({ status: "succeeded", log: `${count(1, 200)}x\n` });
    await started.isCleanedUp();
  });
});

test("when every watch stays quiet, the timed relist finds the step's end", async (context) => {
  let watches = 0;
  const changeKubeconfig = async (kubeconfig) => {
    const proxy = spawn("kubectl", ["proxy", "--port=0"], { stdio: ["ignore", "pipe", "inherit"] });
    const port = /:(\d+)/.exec(await once(proxy.stdout, "data"))[1];
    const silencer = createServer((call, reply) => {
      if (call.url.includes("watch=true")) return void reply.writeHead(200, { watch: ++watches }).flushHeaders();
      const onward = request({ host: "127.0.0.1", port, path: call.url, method: call.method, headers: call.headers });
      onward.on("response", (answer) => answer.pipe(reply.writeHead(answer.statusCode, answer.headers)));
      call.pipe(onward.on("error", () => reply.destroy()));
    }).listen(0, "127.0.0.1");
    await once(silencer, "listening");
    context.onTestFinished(() => void (proxy.kill() && silencer.close().closeAllConnections()));
    const cluster = { server: `http://127.0.0.1:${silencer.address().port}`, "insecure-skip-tls-verify": true };
    return { ...kubeconfig, clusters: [{ ...kubeconfig.clusters[0], cluster }] };
  };
  const yard = await installFor(context, { kubernetes: { relistInterval: "2s" }, changeKubeconfig });
  expect(await yard.finish(oneStage(["sleep 2; echo done"]))).toMatchObject({ status: "succeeded", log: "done\n" });
  expect(watches).toBeGreaterThan(1);
});

test("with the API server away for 30 s, a running step carries on and a new one waits", async (context) => {
  const yard = await installFor(context);
  const running = await yard.start(oneStage([counting(150), "cat runs"]));
  await running.printed("10\n");
  await run("sh", ["-c", setting("CLUSTER_API_STOP")]);
  let waiting = running;
  try {
    const outage = sleep(30_000);
    waiting = await yard.start(oneStage(["echo ran"]));
    await waiting.waitsFor(/Kubernetes API is unavailable/);
    await outage;
  } finally {
    await run("sh", ["-c", setting("CLUSTER_API_START")]);
    await eventually("the API server", () => kubectl(["get", "--raw", "/readyz"]).catch(() => false));
  }
  expect(await running.outcome()).toMatchObject({ reason: undefined, status: "succeeded", log: `${count(1, 150)}x\n` });
  expect(await waiting.outcome()).toMatchObject({ status: "succeeded", log: "ran\n" });
  for (const each of [running, waiting]) await each.isCleanedUp();
  // The cluster's own controllers back off too, for up to a minute each.
}, 480_000);
