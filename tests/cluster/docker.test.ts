import { afterAll, describe, expect, test } from "vitest";
import { checkStdio, ECHO_SERVER } from "../../services/executor/test/stdio-contract.ts";
import { eventually, IMAGES, run, setting } from "./support/cluster.ts";
import { GATE, oneStage, startProduct } from "./support/product.ts";

const docker = async (...args) => (await run("docker", args)).stdout.split("\n").filter(Boolean);
const containersOf = ({ id }) => docker("ps", "--all", "--quiet", "--filter", `label=switchyard/run=${id}`);
const volumesOf = ({ id }) => docker("volume", "ls", "--quiet", "--filter", `label=switchyard/run=${id}`);
const isCleanedUp = (started) =>
  eventually(
    "the clean-up",
    async () => (await containersOf(started)).length + (await volumesOf(started)).length === 0,
  );
const openGate = async (started) => docker("exec", (await containersOf(started))[0], "touch", "/tmp/gate");

const config = { docker: { allow: { privilegedPlugins: [setting("CLUSTER_IMAGE_PLUGIN")] } } };
const startOnDocker = () => startProduct({ executor: "docker", config, env: { DOCKER_HOST: setting("DOCKER_HOST") } });
const yard = await startOnDocker();
afterAll(yard.stop);

const stepIn = (container, script = "true", more = {}) => ({ run: { container, script, ...more } });
const plugin = (command) => ({ container: { image: IMAGES.busybox, entrypoint: ["sh", "-ec"], args: [command] } });
const POLITE = "trap 'echo last words; exit 0' TERM; echo up; sleep 600 & wait";

async function expectLog(pipeline, log) {
  const started = await yard.start(pipeline);
  expect(await started.outcome()).toMatchObject({ status: "succeeded", reason: undefined, log });
  await isCleanedUp(started);
}

describe.concurrent("on Docker", () => {
  test("a failed step's log is cleaned of its secret outputs", async () => {
    const script = "echo T=hidden-$((6*7)) | tee $HARNESS_OUTPUT_SECRET_FILE; exit 3";
    expect(await yard.finish(oneStage([script]))).toMatchObject({
      status: "failed",
      reason: "exit code 3",
      log: "T=***\n",
    });
  });

  test("a non-root image writes after a root script and a root plugin, whose outputs it reads", async () => {
    const make = (name) =>
      `mkdir -m 755 ${name} ~/${name}; echo root >${name}/file; chmod 644 ${name}/file; echo V=${name} >$DRONE_OUTPUT`;
    const append =
      "for name in a b; do id -u >>$name/file; touch $name/new ~/$name/new; done; cat a/file b/file; echo <+steps.a.outputs.V><+steps.b.outputs.V>; echo W=1 >$DRONE_OUTPUT";
    const steps = [{ id: "a", run: make("a") }, { id: "b", run: plugin(make("b")) }, stepIn(IMAGES.nonRoot, append)];
    await expectLog(oneStage(steps), "root\n4321\nroot\n4321\nab\n");
  });

  test("a listed plugin is privileged, unless the step brings a variable of its own", async () => {
    const step = (more) => ({
      run: { container: setting("CLUSTER_IMAGE_PLUGIN"), with: { file: "/proc/self/status" }, ...more },
    });
    const outcomes = await Promise.all(
      [step(), step({ env: { LD_PRELOAD: "" } })].map((each) => yard.finish(oneStage([each]))),
    );
    const CAP_SYS_ADMIN = 21n;
    const capabilities = (log) => BigInt(`0x${/CapEff:\s*(\w+)/.exec(log)[1]}`);
    // An engine that lacks some capability itself refuses the request for all of them.
    const askedForAll = ({ log, reason }) =>
      /unable to apply caps/.test(reason) || ((capabilities(log) >> CAP_SYS_ADMIN) & 1n) === 1n;
    expect(outcomes.map(askedForAll)).toEqual([true, false]);
  });

  test("two steps each reach their own service under one name", async () => {
    const step = (word) => ({
      services: { db: { image: setting("CLUSTER_IMAGE_WEB"), env: { GREETING: word }, ports: [8080] } },
      run: {
        container: IMAGES.busybox,
        script: `test "$(wget -qO- db:8080)" = ${word}; test "$(grep -cw db /etc/hosts)" = 1`,
      },
    });
    expect(await yard.finish(oneStage([{ parallel: ["one", "two"].map(step) }]))).toMatchObject({
      status: "succeeded",
    });
  });

  test("services and background steps are awaited, and reached by name", async () => {
    const serve = (port) =>
      `mkdir -p /tmp/www; echo served ${port} >/tmp/www/index.html; sleep 1; httpd -p ${port} -h /tmp/www`;
    const services = { web: { ...plugin(`trap exit TERM; ${serve(80)}; sleep 600 & wait`).container, ports: [80] } };
    const background = {
      container: { image: IMAGES.busybox, ports: [81, 82] },
      script: `${serve(81)}; ${serve(82)} -f`,
    };
    const steps = [{ name: "two", background }, "curl -sS http://web http://two:82"];
    await expectLog(oneStage(steps, { services }), expect.stringContaining("served 80\nserved 82\n"));
  });

  test("a cache carries workspace, home and absolute folders to the next run, for any user", async () => {
    const cache = { key: 'deps-{{ checksum "lock" }}', path: ["deps", "/root/.cache/npm", "/opt/tools"] };
    const fill =
      "mkdir deps ~/.cache/other; head -c 9000000 /dev/urandom >deps/big; sha256sum deps/big >~/.cache/npm/sum; echo tool >/opt/tools/a";
    const use = `if [ -e deps/big ]; then sha256sum -c ~/.cache/npm/sum; cat /opt/tools/a; echo more >>deps/big; else ${fill}; fi`;
    const name = await yard.store(oneStage(["echo 1 >lock", { cache, ...stepIn(IMAGES.nonRoot, use) }]));
    await expectLog(name, expect.stringMatching(/no cache.*\n.*saved the cache/));
    await expectLog(name, expect.stringContaining("deps/big: OK\ntool\n"));
  });

  test("a script over 128 KiB, Python, a working directory, a temp volume and an image with no shell work", async () => {
    const volumes = ["scratch:/scratch"];
    const steps = [
      stepIn(
        { volumes, workdir: "sub/é", user: 4321 },
        `${"# padding\n".repeat(20_000)}touch here; pwd >/scratch/where`,
      ),
      stepIn({ volumes }, 'print(open("/scratch/where").read().strip())', { shell: "python" }),
      { run: { container: IMAGES.noShell } },
    ];
    await expectLog(
      oneStage(steps, { volumes: [{ name: "scratch", uses: "temp" }] }),
      "/harness/sub/é\nno shell here\n",
    );
  });

  test("a log keeps invalid UTF-8, a 5 MiB line and a last line without a line feed", async () => {
    const size = 5 * 1024 * 1024;
    const started = await yard.start(
      oneStage([`printf '\\377\\r\\n'; head -c ${size} /dev/zero | tr '\\0' x; echo; printf last`]),
    );
    await started.end();
    const log = Buffer.from(await (await yard.fetchLog(started)).arrayBuffer()).toString("latin1");
    expect(log.replace(/x+/, ({ length }) => `${length}`)).toBe(`\xff\r\n${size}\nlast\n`);
  });

  test.each([
    ["a missing image", stepIn(`${IMAGES.busybox.split(":")[0]}:absent`), /cannot pull the image \S+:absent: /],
    ["a misnamed image", stepIn("upper/Case"), /cannot pull the image upper\/Case: invalid reference/],
    ["an image that may not be pulled", stepIn({ image: "absent:1", pull: "never" }), /pull policy is never/],
    [
      "out of memory",
      stepIn({ memory: "32Mi" }, "x = b'1' * 400_000_000", { shell: "python" }),
      /out of memory: .* 32 MiB/,
    ],
    ["a script in an image with no shell", stepIn(IMAGES.noShell), /has no shell/],
    ["bash in an image without it", stepIn(IMAGES.busybox, "true", { shell: "bash" }), /has no bash/],
    [
      "privileges that no operator allowed",
      stepIn({ image: IMAGES.busybox, privileged: true }),
      /docker.allow.privilegedImages/,
    ],
  ])("a step fails with its cause: %s", async (_name, step, reason) => {
    const started = await yard.start(oneStage([step]));
    expect(await started.outcome()).toMatchObject({ status: "failed", reason: expect.stringMatching(reason) });
    await isCleanedUp(started);
  });

  test.each([
    ["a cancel", (started) => started.cancel(), { status: "cancelled", log: expect.stringContaining("last words") }],
    [
      "a removal by hand",
      async (started) => docker("rm", "--force", ...(await containersOf(started))),
      { status: "failed" },
    ],
  ])("%s ends a step, which does not run again", async (_name, interrupt, expected) => {
    const started = await yard.start(oneStage([POLITE, "echo later"]));
    await started.printed("up");
    await interrupt(started);
    const outcome = await started.outcome();
    expect(outcome).toMatchObject(expected);
    expect(outcome.log.match(/^(up|later)$/gm)).toEqual(["up"]);
    await isCleanedUp(started);
  });

  test("after the executor is killed, a step has run once and its log and outputs are whole", async ({
    onTestFinished,
  }) => {
    const own = await startOnDocker();
    onTestFinished(own.stop);
    const first = { id: "a", run: `echo x >>runs; seq 3; ${GATE}; echo V=kept >$DRONE_OUTPUT; printf last` };
    const runs = await Promise.all(
      [1, 2].map(() => own.start(oneStage([first, "cat runs; echo <+steps.a.outputs.V>"]))),
    );
    await Promise.all(runs.map((each) => each.printed("3\n")));
    await own.executor.stop("SIGKILL");
    await openGate(runs[0]);
    await own.startServices("executor");
    await runs[0].end();
    await openGate(runs[1]);
    for (const each of runs) {
      expect(await each.outcome()).toMatchObject({ status: "succeeded", log: "1\n2\n3\nlast\nx\nkept\n" });
      await isCleanedUp(each);
    }
  });

  test.each([
    ["a script", { script: { shell: "sh", text: ECHO_SERVER } }],
    ["an entrypoint", { container: { entrypoint: ["sh", "-c", ECHO_SERVER] } }],
  ])("%s is spoken to on its standard input", (_name, program) =>
    checkStdio({ executor: "docker", defaultImage: IMAGES.busybox }, program),
  );
});

test("100 MiB of log arrive whole", async () => {
  const lines = Math.floor((100 * 1024 * 1024) / 1000);
  const script = `python3 -c 'import sys; sys.stdout.writelines("%0999d\\n" % n for n in range(${lines}))'`;
  const { status, log } = await yard.finish(oneStage([script]));
  const firstWrong = log.split("\n", lines).findIndex((line, index) => line !== String(index).padStart(999, "0"));
  expect({ status, firstWrong, size: log.length }).toEqual({ status: "succeeded", firstWrong: -1, size: lines * 1000 });
});
