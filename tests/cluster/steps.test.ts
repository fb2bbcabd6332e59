import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, describe, expect, test, vi } from "vitest";
import { startGitServer } from "../../services/executor/test/git-server.ts";
import { checkStdio, ECHO_SERVER } from "../../services/executor/test/stdio-contract.ts";
import { scratchFolder } from "../support/index.ts";
import { IMAGES, kubectl, run, setting } from "./support/cluster.ts";
import { install } from "./support/installation.ts";
import { GATE, oneStage } from "./support/product.ts";

const yard = await install();
afterAll(yard.stop);

const inImage = (image, script, more = {}) => ({ run: { container: { image, ...more }, script } });
const plugin = (command, image = IMAGES.busybox) => ({
  container: { image, entrypoint: ["sh", "-ec"], args: [command] },
});
const succeeded = (log) => ({ status: "succeeded", reason: undefined, log });

describe.concurrent("steps", () => {
  test("every pod of an arm64 stage is bound to an arm64 node", async () => {
    const platform = { os: "linux", arch: "arm64" };
    const cache = { key: '{{ checksum "lock" }}', path: "deps" };
    const stages = [
      { steps: [{ parallel: { steps: ["sleep 600", { run: plugin("sleep 600") }] } }] },
      { cache, steps: ["sleep 600"] },
    ];
    for (const stage of stages) {
      const started = await yard.start({ stages: [{ platform, ...stage }] });
      const { spec } = await started.pod((pod) => pod.spec.nodeName);
      const node = JSON.parse(await kubectl(["get", "node", spec.nodeName, "-o", "json"]));
      expect(node.metadata.labels["kubernetes.io/arch"]).toBe("arm64");
      for (const job of await started.objects("jobs")) {
        expect(job.spec.template.spec.nodeSelector).toEqual({
          "kubernetes.io/arch": "arm64",
          "kubernetes.io/os": "linux",
        });
      }
      await started.cancel();
      expect((await started.end()).status).toBe("cancelled");
      await started.isCleanedUp();
    }
  });

  test("an amd64 stage clones with a connector, and no credential stays", async ({ onTestFinished }) => {
    const folder = scratchFolder();
    const credentials = { username: "bot", password: "forge-token-51c0ffee" };
    const forge = await startGitServer(folder.path, { credentials, host: setting("CLUSTER_HOST_ADDRESS") });
    onTestFinished(() => forge.stop().then(folder.remove));
    const cwd = join(folder.path, "app");
    mkdirSync(cwd);
    writeFileSync(join(cwd, "build.sh"), "echo built on $(uname -m)");
    await run(
      "sh",
      ["-ec", "git init -q -b main; git add .; git -c user.name=T -c user.email=t@example.com commit -qm first"],
      { cwd },
    );
    await yard.call("PUT", "/api/v1/connectors/forge", {
      type: "git",
      url: forge.url,
      username: "bot",
      token: credentials.password,
    });
    const script = "sh build.sh; git log --format=%s; git status --short; grep -rl 51c0ffee . ~ || echo no token";
    const stage = { platform: { os: "linux", arch: "amd64" }, clone: { repo: `${forge.url}/app`, connector: "forge" } };
    const outcome = await yard.finish(oneStage([{ run: { script, container: { user: 4321 } } }], stage));
    expect(outcome).toMatchObject(succeeded(expect.stringMatching(/^Cloned .*\nbuilt on x86_64\nfirst\nno token\n$/)));
  });

  test("event text, dollars and numbers reach the pod as they were written", async () => {
    const text = `"quoted" 'too'\r\n$$ $(HOME) $$(HOME) \\ \${HOME} é`;
    const env = { BODY: "<+trigger.commentBody>" };
    const steps = [
      {
        run: {
          env,
          script: `printf %s "$BODY" | base64 -w0; echo; printf %s "<+trigger.commentBody>" | base64 -w0; echo; echo '$$ $(HOME)' <+matrix.v>`,
        },
      },
      { run: { container: { image: IMAGES.busybox, entrypoint: ["echo", "$$"], args: ["$(HOME)"] } } },
    ];
    const pipeline = { on: "comment_mention", ...oneStage(steps, { strategy: { matrix: { v: ["3.0"] } } }) };
    const started = await yard.send(pipeline, { event: "comment_mention", mentionedAgent: "a", commentBody: text });
    const encoded = Buffer.from(text).toString("base64");
    expect(await started.outcome()).toMatchObject(succeeded(`${encoded}\n${encoded}\n$$ $(HOME) 3.0\n$$ $(HOME)\n`));
  });

  test("a secret is only in a Secret that the Job owns, and the pod has no way into the cluster or the bus", async () => {
    await yard.call("PUT", "/api/v1/secrets/key", { value: "line-one-$$-5ec2e7\nline-two-5ec2e7" });
    const script = `echo "$AUTH" \${#AUTH}; ls /var/run/secrets 2>/dev/null || echo no token; env | grep -i nats || echo no bus; ${GATE}`;
    const started = await yard.start(oneStage([{ run: { script, env: { AUTH: "Bearer <+secrets.key>" } } }]));
    await started.printed("no bus");
    const [[job], [pod], [secret], claims] = await Promise.all(["jobs", "pods", "secrets", "pvc"].map(started.objects));
    expect(JSON.stringify([job, pod])).not.toContain("5ec2e7");
    expect(secret.metadata.ownerReferences).toMatchObject([{ kind: "Job", uid: job.metadata.uid }]);
    expect({ containers: pod.spec.containers.length, claims }).toEqual({ containers: 1, claims: [] });
    await started.openGate();
    expect(await started.outcome()).toMatchObject(succeeded("Bearer ***\n*** 41\nno token\nno bus\n"));
    await started.isCleanedUp();
  });

  test("a failed step's log is cleaned of its secret outputs", async () => {
    const script = "echo T=hidden-$((6*7)) | tee $HARNESS_OUTPUT_SECRET_FILE; exit 3";
    expect(await yard.finish(oneStage([script]))).toMatchObject({
      status: "failed",
      reason: "exit code 3",
      log: "T=***\n",
    });
  });

  test("large and secret outputs leave scripts and plugins, and are in no pod log or status", async () => {
    const write = `echo "BIG=$(head -c 60000 /dev/zero | tr '\\0' x)" >$DRONE_OUTPUT; echo "T=hidden-$((6*7))" >$HARNESS_OUTPUT_SECRET_FILE; printf wrote`;
    const env = Object.fromEntries(
      ["a", "b"].flatMap((id) => [
        [`${id}_BIG`, `<+steps.${id}.outputs.BIG>`],
        [`${id}_T`, `<+steps.${id}.outputs.T>`],
      ]),
    );
    const read = { run: { env, script: "echo ${#a_BIG} ${#b_BIG} ${#a_T} ${#b_T} $a_T" } };
    const started = await yard.start(
      oneStage([{ id: "a", run: `echo up; ${GATE}; ${write}` }, { id: "b", run: plugin(write) }, read]),
    );
    await started.printed("up");
    const nodeLog = yard.namespace.kubectl(["logs", "--follow", (await started.pod()).metadata.name]);
    await started.openGate();
    await started.printed("wrote");
    expect(JSON.stringify(await started.objects("jobs,pods"))).not.toContain("hidden-42");
    expect(await nodeLog).toMatch(/up\nwrote(?!.*hidden-42)/s);
    expect(await started.outcome()).toMatchObject(succeeded("up\nwrote\nwrote\n60000 60000 9 9 ***\n"));
  });

  test("a non-root image writes to the workspace and HOME after a root script and a root plugin", async () => {
    const make = (name) => `mkdir -m 755 ${name} ~/${name}; echo root >${name}/file; chmod 644 ${name}/file`;
    const append =
      "for name in a b; do echo $(id -u) >>$name/file; touch $name/new ~/$name/new; done; cat a/file b/file";
    const steps = [make("a"), { run: plugin(make("b")) }, inImage(IMAGES.nonRoot, append)];
    expect(await yard.finish(oneStage(steps))).toMatchObject(succeeded("root\n4321\nroot\n4321\n"));
  });

  test("parallel steps share the claim's node, though they start together", async () => {
    const meet = (own, other) =>
      `touch ${own}; until [ -e ${other} ]; do sleep 0.2; done; echo met; until [ -e done ]; do [ ! -e /tmp/gate ] || touch done; sleep 0.2; done`;
    const started = await yard.start(oneStage([{ parallel: { steps: [meet("a", "b"), meet("b", "a")] } }]));
    await started.printed("met\nmet\n");
    const [first, second] = await started.objects("pods");
    expect(first.spec.nodeName).toBe(second.spec.nodeName);
    expect(first.spec.affinity.podAffinity).toEqual(second.spec.affinity.podAffinity);
    await started.openGate();
    expect((await started.end()).status).toBe("succeeded");
    await started.isCleanedUp();
  });

  test("services and background steps are awaited, and reached by name", async () => {
    const serve = (port) =>
      `mkdir -p /tmp/www; echo served ${port} >/tmp/www/index.html; sleep 2; httpd -p ${port} -h /tmp/www`;
    const services = { web: { ...plugin(`${serve(80)} -f`).container, ports: [80] } };
    const background = {
      container: { image: IMAGES.busybox, ports: [81, 82] },
      script: `${serve(81)}; ${serve(82)} -f`,
    };
    const started = await yard.start(
      oneStage([{ name: "two", background }, "curl -sS http://web http://two:82"], { services }),
    );
    expect(await started.outcome()).toMatchObject(succeeded(expect.stringContaining("served 80\nserved 82\n")));
    await started.isCleanedUp();
  });

  test("a cache carries workspace, home and absolute folders to the next run, for any user", async () => {
    const cache = { key: 'deps-{{ checksum "lock" }}', path: ["deps", "/root/.npm", "/opt/tools"] };
    const fill =
      "mkdir -p deps; head -c 20000000 /dev/urandom >deps/big; sha256sum deps/big >~/.npm/sum; echo tool >/opt/tools/a";
    const use = `if [ -e deps/big ]; then sha256sum -c ~/.npm/sum; cat /opt/tools/a; echo more >>deps/big; else ${fill}; fi`;
    const name = await yard.store(oneStage(["echo 1 >lock", { cache, ...inImage(IMAGES.nonRoot, use) }]));
    expect(await yard.finish(name)).toMatchObject(succeeded(expect.stringMatching(/no cache.*\n.*saved the cache/)));
    expect(await yard.finish(name)).toMatchObject(succeeded(expect.stringContaining("deps/big: OK\ntool\n")));
  });

  test("a script over 128 KiB, Python, a working directory and a temp volume work", async () => {
    const volumes = ["scratch:/scratch"];
    const steps = [
      {
        run: {
          container: { volumes, workdir: "sub", user: 4321 },
          script: `${"# padding\n".repeat(20_000)}touch here; pwd >/scratch/where`,
        },
      },
      { run: { container: { volumes }, shell: "python", script: 'print(open("/scratch/where").read().strip())' } },
    ];
    expect(await yard.finish(oneStage(steps, { volumes: [{ name: "scratch", uses: "temp" }] }))).toMatchObject(
      succeeded("/harness/sub\n"),
    );
  });

  test("names that are long or not DNS-safe run, and stay apart", async () => {
    const name = `Déploy / ${"feature/very_LONG.".repeat(8)}`;
    const steps = ["a", "b"].map((end) => ({ name: name + end, run: `echo ${end}` }));
    const stored = await yard.store(oneStage(steps, { name }), `_${"Long.Name_".repeat(12)}`);
    expect(await yard.finish(stored)).toMatchObject(succeeded("a\nb\n"));
  });

  test("an image with no shell runs its entrypoint", async () => {
    expect(await yard.finish(oneStage([{ run: { container: IMAGES.noShell } }]))).toMatchObject(
      succeeded("no shell here\n"),
    );
  });
});

test("a script and an entrypoint are spoken to on their standard input", async ({ onTestFinished }) => {
  const folder = scratchFolder();
  writeFileSync(join(folder.path, "kubeconfig"), JSON.stringify(yard.kubeconfig));
  vi.stubEnv("KUBECONFIG", join(folder.path, "kubeconfig"));
  onTestFinished(() => vi.unstubAllEnvs() && folder.remove());
  const programs = [
    { script: { shell: "sh", text: ECHO_SERVER } },
    { container: { entrypoint: ["sh", "-c", ECHO_SERVER] } },
  ];
  await Promise.all(programs.map((each) => checkStdio({ executor: "kubernetes", defaultImage: IMAGES.busybox }, each)));
});
