import type { StageShell } from "../backend.ts";

const KEPT_ERROR_CHARACTERS = 500;

export interface Printed {
  stream: "stdout" | "stderr";
  bytes: Buffer;
}

/** A command in a container has ended with another code than 0. */
export class CommandFailed extends Error {}

type Exec = (command: string[], input?: AsyncIterable<Uint8Array>) => AsyncIterable<Printed>;

/** `StageShell.run`, given a way to run a command in a helper container. */
export function shellRunner(exec: Exec): StageShell["run"] {
  return async function* (script, args, input) {
    let complaint = "";
    try {
      for await (const { stream, bytes } of exec(["sh", "-ec", `umask 002\n${script}`, "sh", ...args], input)) {
        if (stream === "stdout") yield bytes;
        else complaint = (complaint + bytes).slice(0, KEPT_ERROR_CHARACTERS);
      }
    } catch (error) {
      throw error instanceof CommandFailed && complaint ? new Error(complaint.trim()) : error;
    }
  };
}
