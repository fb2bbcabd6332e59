import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findServer } from "@switchyard/embedded-bus";
import { until } from "./until.ts";

const EVENTS_FILE = String.raw`\d+<[^>]*/switchyard-events/msgs/\d+\.blk>`;
const CALLS = {
  write: new RegExp(String.raw`^p?write(64)?\(${EVENTS_FILE}`),
  sync: new RegExp(String.raw`^f(data)?sync\(${EVENTS_FILE}`),
  acknowledge: /^writev?\(\d+<(socket|TCP).*\\"stream\\":\\"switchyard-events\\", ?\\"seq\\"/,
};

/** Puts a `nats-server` in `folder` that runs the real one under strace. */
export async function tracedNats(folder) {
  execFileSync("strace", ["-V"]);
  const [command, trace] = [join(folder, "nats-server"), join(folder, "trace")];
  const real = await findServer(process.env, console.error);
  const strace = `strace -D -f --seccomp-bpf -y -s 400 -e trace=write,writev,pwrite64,fsync,fdatasync -o '${trace}'`;
  writeFileSync(command, `#!/bin/sh\nexport PATH='${process.env.PATH}'\nexec ${strace} '${real}' "$@"\n`, {
    mode: 0o755,
  });
  return {
    command,
    /** What the server did with the first event, in order, up to its acknowledgement. */
    firstEvent: () =>
      until("the acknowledgement", () => {
        const calls = callsIn(readFileSync(trace, "utf8"));
        return calls.includes("acknowledge") && calls.slice(calls.indexOf("write"), calls.indexOf("acknowledge") + 1);
      }),
  };
}

/** A sync counts when it has returned, and the others when they begin. */
function callsIn(trace) {
  const syncing = new Set();
  return trace.split("\n").flatMap((line) => {
    const [, thread, call = ""] = /^(\d+) +(.*)/.exec(line) ?? [];
    if (call.startsWith("<...") && syncing.delete(thread)) return "sync";
    const kind = Object.keys(CALLS).find((name) => CALLS[name].test(call));
    if (kind !== "sync" || !call.endsWith("<unfinished ...>")) return kind ?? [];
    syncing.add(thread);
    return [];
  });
}
