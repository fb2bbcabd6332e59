import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { until } from "../../../tests/support/index.ts";
import { startRig } from "./rig.ts";
import { checkStdio, ECHO_SERVER } from "./stdio-contract.ts";
import { script, variables } from "./tasks.ts";

const MIB = 1024 * 1024;
const rig = await startRig({ limits: { logBytes: 6 * MIB } });
afterAll(rig.stop);

function isAlive(pid) {
  try {
    process.kill(Number(pid), 0);
    return !existsSync("/proc/self") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
const allEnded = (pids) => until("the processes to end", () => !pids.some(isAlive));
const waitFor = (file) => `until [ -e ${file} ]; do sleep 0.05; done`;

describe("a script", () => {
  test("stops at its first error, and keeps last words without a line feed", async () => {
    const ending = await rig.run("echo out; echo err >&2; printf last; (exit 3); echo no");
    expect(ending).toMatchObject({ outcome: "failed", exitCode: 3, reason: "exit code 3", log: "out\nerr\nlast\n" });
  });

  test("gets its own variables and PATH, and nothing else of the server's", async () => {
    process.env.SERVER_ONLY = "leaked";
    const env = variables({ TEXT: "$(x) $$ 'é'\r\n" });
    const { log } = await rig.run({ env, action: script('printf "[%s][%s]" "$TEXT" "$SERVER_ONLY"; touch ~/file') });
    expect(log).toBe("[$(x) $$ 'é'\r\n][]\n");
  });

  test("may be larger than an argument, and be for bash", async () => {
    expect((await rig.run(`${"# padding\n".repeat(30_000)}echo big`)).log).toBe("big\n");
    expect((await rig.run({ action: script("[[ 1 ]] && echo bash", "bash") })).log).toBe("bash\n");
  });

  test("shares its stage's workspace, which goes when the stage is released", async () => {
    const step = rig.stage();
    await step("mkdir sub; echo kept >sub/file");
    const { log } = await step({
      container: { workdir: "/harness/sub" },
      action: script('cat file; echo "$HARNESS_WORKSPACE"'),
    });
    const [content, folder] = log.split("\n");
    expect(content).toBe("kept");
    const runId = /[0-9a-f]{24}/.exec(folder)[0];
    await rig.bus.steps.sendRelease(runId, { key: "0", shared: true, path: "/harness" });
    await until("the workspace to go", () => !existsSync(folder));
  });

  test.each([
    [{ action: { kind: "run" }, container: { image: "plugins/s3" } }, "cannot run plugins/s3: it ignores images"],
    [{ env: variables({ BODY: "a\0b" }) }, '"BODY" holds a NUL character'],
    [{ action: script("head -c 70000 /dev/zero >$DRONE_OUTPUT") }, "outputs are over the limit of 64 KiB"],
  ])("fails with a cause: %#", async (task, reason) => {
    expect(await rig.run(task)).toMatchObject({ outcome: "failed", reason: expect.stringContaining(reason) });
  });
});

describe("the log", () => {
  test("keeps invalid UTF-8, and a 5 MiB line with a secret in it", async () => {
    const half = `head -c ${2.5 * MIB - 3} /dev/zero | tr '\\0' x`;
    const step = await rig.send({
      masks: ["hunter2"],
      action: script(`printf '\\377\\n'; ${half}; printf hunter2; ${half}; echo`),
    });
    await step.finished();
    const xs = "x".repeat(2.5 * MIB - 3);
    expect((await step.bytes()).equals(Buffer.from(`\xff\n${xs}***${xs}\n`, "latin1"))).toBe(true);
  });

  test("is cut at its limit with a mark, and the step goes on", async () => {
    const { outcome, log } = await rig.run(`yes 0123456789 | head -c ${7 * MIB}`);
    expect(outcome).toBe("succeeded");
    expect(log.slice(6 * MIB)).toBe("\n[switchyard] the log is cut here, at its limit of 6 MiB\n");
  });

  test.each([
    ["fails", "exit 3", "exit code 3"],
    ["spoils the file", "echo oops >>$HARNESS_OUTPUT_SECRET_FILE", expect.stringContaining("line 2")],
  ])("loses a secret output also when its step %s", async (_, rest, reason) => {
    const step = await rig.send(`echo T=tok-5678 | tee $HARNESS_OUTPUT_SECRET_FILE; ${rest}`);
    expect(await step.finished()).toMatchObject({ log: "T=***\n", outcome: "failed", reason });
  });

  test("loses a secret output that was printed before it was known", async () => {
    const gate = join(rig.dataDir, "scrub");
    const step = await rig.send(
      `echo got tok-1234; ${waitFor(gate)}; echo T=tok-1234 | tee $HARNESS_OUTPUT_SECRET_FILE; echo V=1 >$DRONE_OUTPUT`,
    );
    await step.printed(/got/);
    writeFileSync(gate, "");
    expect(await step.finished()).toMatchObject({
      log: "got ***\nT=***\n",
      outputs: { V: "1" },
      secrets: { T: "tok-1234" },
    });
  });
});

describe("processes", () => {
  const detach = `"${process.execPath}" -p 'c = child_process.spawn("sleep", ["600"], { detached: true, stdio: "ignore" }); c.unref(); String(c.pid)'`;
  const escaping = process.platform === "linux" ? detach : "echo $!";

  test("a stop ends the whole tree, after a chance to tidy up", async () => {
    const step = await rig.send(`trap 'echo tidied; exit 0' TERM; sleep 600 & echo $!; ${escaping}; wait`);
    const pids = (await step.printed(/(\d+)\n(\d+)\n/)).slice(1);
    await step.requestStop();
    expect(await step.finished()).toMatchObject({ outcome: "stopped", log: expect.stringContaining("tidied") });
    await allEnded(pids);
  });

  test("nothing outlives a step that ends by itself", async () => {
    const { outcome, log } = await rig.run(`sleep 600 & echo $!; ${escaping}`);
    expect(outcome).toBe("succeeded");
    await allEnded(log.trim().split("\n"));
  });

  test("a server is spoken to on its standard input", () =>
    checkStdio({ executor: "process", dataDir: rig.dataDir }, { script: { shell: "sh", text: ECHO_SERVER } }));

  test("a background step is ready once its port is open", async () => {
    const server = createServer().listen(0, "localhost");
    await new Promise((done) => server.on("listening", done));
    const { port } = server.address();
    await new Promise((done) => server.close(done));
    const step = await rig.send({
      action: { ...script("echo up; sleep 600"), kind: "background", hostname: "db", ports: [port] },
    });
    await step.printed(/reach db at localhost\nup/);
    expect(step.told("step-ready")).toEqual([]);
    server.listen(port, "localhost");
    await until("readiness", () => step.told("step-ready")[0]);
    server.close();
    await step.requestStop();
    expect((await step.finished()).outcome).toBe("stopped");
  });
});

describe("interruptions", () => {
  const twoHalves = (gate) => `echo ran >>${gate}.runs; seq 3; printf hunt; ${waitFor(gate)}; echo er2; echo end`;

  test.each([
    ["a change of executor", (finish) => rig.restart(finish)],
    ["an outage of the bus", (finish) => rig.nats.halt().then(finish).then(rig.nats.resume)],
  ])("after %s the step has run once, and its log is whole", async (name, interrupt) => {
    const gate = join(rig.dataDir, name.replaceAll(" ", "-"));
    const step = await rig.send({ masks: ["hunter2"], action: script(twoHalves(gate)) });
    await step.printed(/3\n/);
    await interrupt(async () => writeFileSync(gate, ""));
    await until("the bus", () => step.log().catch(() => false));
    expect(await step.finished()).toMatchObject({ outcome: "succeeded", log: "1\n2\n3\n***\nend\n" });
    expect(readFileSync(`${gate}.runs`, "utf8")).toBe("ran\n");
  });

  test("a task that comes twice at once runs once, and one that comes after its end only repeats the result", async () => {
    const gate = join(rig.dataDir, "twice");
    const step = await rig.send(twoHalves(gate));
    const { runId, stepKey, attempt } = step.task;
    const sealed = rig.keyring.seal(JSON.stringify(step.task), `task ${runId}.${stepKey}.${attempt}`);
    const repeat = () =>
      rig.bus.steps.queuesOf("default").tasks.send(`default.${runId}`, { v: 1, runId, stepKey, attempt, sealed });
    await repeat();
    await step.printed(/3\n/);
    writeFileSync(gate, "");
    await until("both results", () => step.told("step-finished").length === 2);
    await repeat();
    await until("a third result", () => step.told("step-finished").length === 3);
    expect(await step.finished()).toMatchObject({ outcome: "succeeded", log: "1\n2\n3\nhunter2\nend\n" });
    expect(readFileSync(`${gate}.runs`, "utf8")).toBe("ran\n");
  });

  test("the sweeper removes the files of a run that ended without a release", async () => {
    const folder = (await rig.stage()("pwd")).log.trim();
    await rig.restart(() => rig.saveRun(/[0-9a-f]{24}/.exec(folder)[0], "failed"));
    await until("the workspace to go", () => !existsSync(folder));
  });

  test("an executor that is alone ends its steps when it stops, and says so when it is back", async () => {
    const alone = await startRig({ settings: { alone: true } });
    onTestFinished(alone.stop);
    const step = await alone.send("sleep 600 & echo $$ $!; wait");
    const pids = (await step.printed(/(\d+) (\d+)/)).slice(1);
    await alone.restart(() => allEnded(pids));
    expect(await step.finished()).toMatchObject({
      outcome: "failed",
      reason: "Switchyard was stopped while the step ran",
    });
  });
});
