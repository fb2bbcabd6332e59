import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { startGitServer } from "../../../services/executor/test/git-server.ts";
import { testFolder } from "../../support/index.ts";

export const LOGIN = { username: "bot", password: "forge-t0ken" };

/** A real repository, `acme/app`, behind a password. */
export async function startRepository(host = "127.0.0.1") {
  const root = testFolder();
  const folder = join(root, "acme/app.git");
  mkdirSync(folder, { recursive: true });
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com"];
  const bytes = (...args) => execFileSync("git", [...identity, ...args], { cwd: folder, stdio: "pipe" });
  const git = (...args) =>
    bytes(...args)
      .toString()
      .trim();
  git("init", "-q", "-b", "main");
  git("config", "uploadpack.allowFilter", "true");
  const server = await startGitServer(root, { credentials: LOGIN, host });
  onTestFinished(server.stop);

  /** Commits on the branch that is checked out. `null` deletes a file, and an object is written as JSON. */
  function commit(files, message = "Change things") {
    for (const [path, content] of Object.entries(files)) {
      const file = join(folder, path);
      mkdirSync(dirname(file), { recursive: true });
      const isRaw = typeof content === "string" || content instanceof Uint8Array;
      if (content === null) rmSync(file);
      else writeFileSync(file, isRaw ? content : JSON.stringify(content));
    }
    git("add", "-A");
    git("commit", "-q", "--allow-empty", "-m", message);
    return git("rev-parse", "HEAD");
  }
  return { root, folder, server, url: `${server.url}/acme/app.git`, git, bytes, commit };
}
