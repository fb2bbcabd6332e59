import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { Option } from "commander";
import { codeOf } from "./failure.ts";

const PROJECT_FOLDER = ".switchyard";

type KeptFile = "token" | "master-key" | "port" | "nats-url";

export const dataDirOption = (purpose: string): Option =>
  new Option(
    "--data-dir <dir>",
    `${purpose} (default: ./.switchyard if it exists, else ~/.local/share/switchyard)`,
  ).env("SWITCHYARD_DATA_DIR");

/** Where `up` keeps its data, and what a client on the same machine needs to reach it. */
export class DataDir {
  readonly path: string;

  constructor(chosen: string | undefined) {
    const personal = join(process.env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "switchyard");
    this.path = resolve(chosen || (existsSync(PROJECT_FOLDER) ? PROJECT_FOLDER : personal));
  }

  read(name: KeptFile): string | undefined {
    try {
      return readFileSync(join(this.path, name), "utf8").trim() || undefined;
    } catch (error) {
      if (codeOf(error) === "ENOENT") return undefined;
      throw error;
    }
  }

  /** The kept value, made on first use. Two processes that start at once get the same one. */
  keep(name: KeptFile, make: () => string): string {
    const kept = this.read(name);
    if (kept) return kept;
    const draft = `${name}.${process.pid}`;
    this.write(draft, make());
    try {
      linkSync(join(this.path, draft), join(this.path, name));
    } catch (error) {
      if (codeOf(error) !== "EEXIST") throw error;
    } finally {
      this.remove(draft);
    }
    const value = this.read(name);
    if (value) return value;
    throw new Error(`${join(this.path, name)} is empty; restore it, or delete it to have a new one made`);
  }

  write(name: string, value: string): void {
    mkdirSync(this.path, { recursive: true, mode: 0o700 });
    writeFileSync(join(this.path, name), `${value}\n`, { mode: 0o600, flush: true });
  }

  remove(name: string): void {
    rmSync(join(this.path, name), { force: true });
  }
}
