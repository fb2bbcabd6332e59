import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { launch, plainEnv, ROOT } from "../support/built-cli.ts";
import { scratchFolder } from "../support/index.ts";

vi.setConfig({ testTimeout: 300_000 });

const scratch = scratchFolder();
const at = (...parts) => join(scratch.path, ...parts);
const git = (cwd, ...args) =>
  String(execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], { cwd }));
// A pnpm or a nats-server on this machine must not be what makes it work, and neither may an earlier download.
const env = plainEnv({
  PATH: `${at("path")}:${process.env.PATH}`,
  SWITCHYARD_CACHE_DIR: at("cache"),
  XDG_DATA_HOME: at("data"),
});

beforeAll(() => {
  mkdirSync(at("path"));
  for (const name of ["pnpm", "nats-server"]) writeFileSync(at("path", name), "#!/bin/sh\nexit 127\n", { mode: 0o755 });
  const files = git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((each) => each && existsSync(join(ROOT, each))))
    cpSync(join(ROOT, file), at("repository", file));
  git(at("repository"), "init", "--quiet");
  git(at("repository"), "add", ".");
  git(at("repository"), "commit", "--quiet", "--message", "All of it");
  git(scratch.path, "clone", "--quiet", "repository", "clone");
});
afterAll(scratch.remove);

async function succeed(command, args, cwd) {
  const { code, stdout, stderr } = await launch(command, args, { cwd, env }).ended;
  expect(code, stdout + stderr).toBe(0);
  return { stdout, stderr };
}

test("in a fresh clone, npm start shows a finished run, and each command that it suggests works", async () => {
  const server = launch("npm", ["start", "--", "--port", "0"], { cwd: at("clone"), env, detached: true });
  onTestFinished(async () => {
    process.kill(-server.pid, "SIGINT");
    await server.ended;
  });
  await server.says(/reloaded when you save/, 240);
  expect(server.output.stdout).toContain("would open a high-priority ticket");
  expect(server.output.stderr).toContain("triage-failure #1 succeeded");
  expect(server.output.stdout).toMatch(/signs you in, once:\s+http\S+#sign-in=/);
  const suggestions = [...server.output.stdout.matchAll(/^ {2}(bin\/switchyard\.js .*?) +#/gm)].map(([, line]) => line);
  expect(suggestions.length).toBeGreaterThan(3);
  for (const line of suggestions) {
    // A person needs a moment to type; a run needs one to reach its approval.
    const patient = line.includes("approve")
      ? `for try in $(seq 60); do ${line} && exit; sleep 0.5; done; exit 1`
      : line;
    await succeed("sh", ["-c", patient], at("clone"));
  }
  expect(git(at("clone"), "status", "--porcelain")).toBe("");
});

test("npm run build installs only when it must, and ships the licences of what it bundles", async () => {
  await succeed("npm", ["run", "build"], at("clone"));
  expect((await succeed("npm", ["run", "--silent", "build"], at("clone"))).stderr).toMatch(/^Built \S+\n$/);
  const notices = readFileSync(at("clone/dist/THIRD-PARTY-NOTICES.txt"), "utf8");
  for (const name of ["fastify", "@kubernetes/client-node", "yaml", "react"]) expect(notices).toContain(`\n${name} `);
});

const SOURCES = {
  "npm pack": async () => at("clone", (await succeed("npm", ["pack", "--silent"], at("clone"))).stdout.trim()),
  git: async () => `git+file://${at("repository")}`,
};

test.each([
  ["npm pack", "local"],
  ["npm pack", "global"],
  ["git", "local"],
  ["git", "global"],
])("installed from %s, %s, switchyard up runs a pipeline", async (source, scope) => {
  const home = at(`${source}-${scope}`);
  mkdirSync(join(home, "lib"), { recursive: true });
  writeFileSync(join(home, "package.json"), "{}");
  const where = scope === "global" ? ["--global", "--prefix", home] : [];
  await succeed("npm", ["install", "--no-audit", "--no-fund", ...where, await SOURCES[source]()], home);
  const bin = join(home, scope === "global" ? "bin/switchyard" : "node_modules/.bin/switchyard");
  expect(realpathSync(bin)).toContain(realpathSync(home));

  expect((await succeed(join(bin, "../kubectl-switchyard"), ["--help"], home)).stdout).toContain("kubectl switchyard");

  const examples = join(realpathSync(bin), "../../examples");
  const server = launch(bin, ["up", "--port", "0", "--pipelines", join(examples, "pipelines")], { cwd: home, env });
  onTestFinished(() => server.stop());
  const [consoleUrl] = await server.says(/http\S+\/console\//, 120);
  expect(await (await fetch(consoleUrl)).text()).toContain("/console/assets/main-");
  const { stdout } = await succeed(bin, ["send", join(examples, "events/cost-spike.json"), "--follow"], home);
  expect(stdout).toContain("production-eu is up 35%");
});
