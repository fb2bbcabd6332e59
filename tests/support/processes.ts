import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

/** Empty once the process has ended, even if nobody has reaped it, as in a container without an init. */
export function commandLineOf(pid: number) {
  // Small Linux images have no `ps`, and macOS has no /proc.
  if (!existsSync("/proc/self")) {
    return String(spawnSync("ps", ["-o", "args=", "-p", `${pid}`]).stdout)
      .trim()
      .replace(/.*<defunct>/, "");
  }
  try {
    return readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ");
  } catch {
    return "";
  }
}

export const isAlive = (pid: number) => commandLineOf(pid) !== "";
