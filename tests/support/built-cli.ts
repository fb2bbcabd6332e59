import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll } from "vitest";

import { httpClient } from "./http-client.ts";
import { provideBundle } from "./shared-build.ts";
import { scratchFolder, TEST_MASTER_KEY, TEST_TOKEN } from "./test-host.ts";
import { until } from "./until.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The caller's environment without its Switchyard, colour and npm-script settings, but with its download cache. */
export function plainEnv(extra = {}) {
  const kept = Object.entries(process.env).filter(
    ([name]) =>
      !/^(SWITCHYARD_|npm_|NODE_ENV$|(FORCE|NO)_COLOR$)/.test(name) || /^npm_config_(registry|cache)$/.test(name),
  );
  const cache =
    process.env.SWITCHYARD_CACHE_DIR ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "switchyard");
  return { ...Object.fromEntries(kept), SWITCHYARD_CACHE_DIR: cache, ...extra };
}

/** Starts a program and gathers what it prints. `ended` gives its exit code with all of that. */
export function launch(command, args, { input = "", ...options } = {}) {
  const child = spawn(command, args, { env: plainEnv(), ...options });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  child.stdin.on("error", () => {}).end(input);
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  return {
    pid: child.pid,
    output,
    ended,
    stop(signal = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
    /** Waits until it has printed this, and gives the match. */
    says: (pattern, seconds = 60) =>
      until(
        `${pattern}`,
        () => {
          const found = pattern.exec(output.stdout + output.stderr);
          if (!found && !isRunning()) throw new Error(`it ended without ${pattern}:\n${output.stdout}${output.stderr}`);
          return found;
        },
        seconds,
      ),
  };
}

/** Gives this test file a bundle, and stops whatever the file started with it. */
export function useBuiltCli() {
  const folder = scratchFolder();
  const entry = join(folder.path, "dist/switchyard.js");
  const started = [];
  beforeAll(() => provideBundle(dirname(entry)));
  afterAll(async () => {
    await Promise.all(started.map((each) => each.stop()));
    folder.remove();
  });

  function start(args, { env, ...options } = {}) {
    const own = { XDG_DATA_HOME: join(folder.path, "personal"), ...env };
    const program = launch(process.execPath, [entry, ...args], { cwd: folder.path, env: plainEnv(own), ...options });
    started.push(program);
    return program;
  }

  return {
    /** The commands' working folder. */
    folder: folder.path,
    start,
    run: (args, options) => start(args, options).ended,
    write(name, content) {
      mkdirSync(dirname(join(folder.path, name)), { recursive: true });
      writeFileSync(join(folder.path, name), content);
      return name;
    },
    /** `switchyard up` on a free port, once it is ready. */
    async up(args = [], options = {}) {
      const server = start(["up", "--port", "0", ...args], options);
      const [, url] = await server.says(/is ready at (\S+)/);
      return { ...server, url };
    },
    /** `switchyard serve` on a free port, once it is ready. */
    async serve(names, natsUrl, args = [], variables = {}) {
      const env = {
        SWITCHYARD_NATS_URL: natsUrl,
        SWITCHYARD_TOKEN: TEST_TOKEN,
        SWITCHYARD_MASTER_KEY: TEST_MASTER_KEY,
      };
      const server = start(["serve", names, "--host", "127.0.0.1", "--port", "0", ...args], {
        env: { ...env, ...variables },
      });
      const [, port] = await server.says(/"port":(\d+),"msg":"ready"/, 120);
      const url = `http://127.0.0.1:${port}`;
      return { ...server, url, request: httpClient(url, TEST_TOKEN) };
    },
  };
}
