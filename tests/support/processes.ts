import { spawnSync } from "node:child_process";

/** A process that has ended but that nobody has reaped, as in a container without an init, counts as gone. */
export const isAlive = (pid: number) =>
  /^\s*[^Z\s]/.test(String(spawnSync("ps", ["-o", "stat=", "-p", `${pid}`]).stdout));
