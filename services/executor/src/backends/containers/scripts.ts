import { OUTPUTS_FILE, SECRET_OUTPUTS_FILE } from "./layout.ts";

// The shell text that runs in containers beside the pipeline's own.

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** A container's first process gets no signal that it does not handle, and passes none on. */
export const TERMINATE_ALL = "kill -TERM 1; kill -TERM -1; :";

export const IDLE = "trap 'exit 0' TERM; while :; do sleep 3600 & wait; done";

/** Gives a group write access to all that is not private, so that the next step's user does not matter. */
export const shareFiles = (folders: string[], group: number, crossesMounts = false): string =>
  `find ${folders.map(quoted).join(" ")} ${crossesMounts ? "" : "-xdev "}! -type l -perm -004 \\( ! -perm -020 -o ! -group ${group} \\) ` +
  `-exec chgrp ${group} {} + -exec chmod g+w {} + 2>/dev/null || :`;

/** The first bytes of the two output files, on standard output and standard error. */
export const printOutputs = (bytes: number): string =>
  `[ ! -f ${OUTPUTS_FILE} ] || head -c ${bytes} ${OUTPUTS_FILE}
[ ! -f ${SECRET_OUTPUTS_FILE} ] || head -c ${bytes} ${SECRET_OUTPUTS_FILE} >&2`;

/** What the wrapper leaves in place of a failed script's plain outputs. */
export const HELD_FAILURE = /^failed (\d+)$/;

/** For bash. Give the container's own address, which another step would use, and not loopback. */
export const probePorts = (address: string, ports: number[]): string =>
  ports.map((port) => `: 3<>"/dev/tcp/${address}/${port}"`).join(" && ");

/** How a runtime says that the wrapper could not start. */
export const NO_SHELL = /exec: "sh": executable file not found/;

export const noShell = (image = ""): string =>
  `the image ${image} has no shell (sh) to run the script; choose another, or run its entrypoint`;

interface WrapperOptions {
  workdir: string;
  /** Absent when no later step uses the files. */
  share?: { folders: string[]; group: number };
  /** Absent when outputs are not read, or can be read after the container has ended. */
  outputsMark?: string;
  /** Standard output is a protocol, so nothing else may go there. */
  stdio?: boolean;
}

/**
 * Runs its arguments. If they leave outputs, it prints a mark and stays, so that the executor can fetch them by a way
 * that neither the node's log nor the pod's status sees. Otherwise the container just ends.
 */
export function wrapper({ workdir, share, outputsMark, stdio }: WrapperOptions): string {
  const lines = [
    !stdio && "exec 2>&1",
    // The opening line: a log that lacks it has lost its start.
    "printf '\\036\\n' >&2",
    "trap 'exit 143' TERM",
    "umask 002",
    'command -v "$1" >/dev/null || { echo "the image has no $1" >&2; exit 127; }',
    `[ -d ${quoted(workdir)} ] || mkdir -p ${quoted(workdir)}`,
    `cd ${quoted(workdir)} || exit`,
    `: >${OUTPUTS_FILE} >${SECRET_OUTPUTS_FILE}`,
    '"$@"',
    "code=$?",
    share && shareFiles(share.folders, share.group),
    // After a signal it must end, for the cluster to say why. Other failures stay for their secret outputs.
    outputsMark &&
      `if { [ $code = 0 ] && [ -s ${OUTPUTS_FILE} ]; } || { [ $code -lt 128 ] && [ -s ${SECRET_OUTPUTS_FILE} ]; }; then
  [ $code = 0 ] || printf 'failed %s' $code >${OUTPUTS_FILE}
  while printf '%s\\036\\n' ${outputsMark}; do sleep 5 || exit; done
fi`,
    "exit $code",
  ];
  return lines.filter(Boolean).join("\n");
}
