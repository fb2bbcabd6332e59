import { spawn } from "node:child_process";
import { mkdir, open, readFile, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { type ToolSet, tool } from "ai";
import { z } from "zod";

/** What one tool call may add to the conversation, which is paid for again on every later turn. */
const LONGEST_RESULT = 30_000;
const COMMAND_TIMEOUT_MS = 600_000;

/** They work wherever the step can: its container is the boundary. */
export const WORKSPACE_TOOLS: ToolSet = {
  read: tool({
    description: `Read up to ${LONGEST_RESULT} bytes of a text file.`,
    inputSchema: z.object({
      path: z.string(),
      offset: z.int().nonnegative().optional().describe("The byte to start at."),
    }),
    async execute({ path, offset = 0 }) {
      const file = await open(path);
      const { buffer, bytesRead } = await file
        .read(Buffer.alloc(LONGEST_RESULT + 1), 0, LONGEST_RESULT + 1, offset)
        .finally(() => file.close());
      const more = bytesRead > LONGEST_RESULT ? `\n[it goes on at offset ${offset + LONGEST_RESULT}]` : "";
      return buffer.toString("utf8", 0, Math.min(bytesRead, LONGEST_RESULT)) + more;
    },
  }),
  write: tool({
    description:
      "Write a whole file, or with `replacing`, put the content in place of text that occurs exactly once in it.",
    inputSchema: z.object({ path: z.string(), content: z.string(), replacing: z.string().min(1).optional() }),
    async execute({ path, content, replacing }) {
      const pieces = replacing === undefined ? ["", ""] : (await readFile(path, "utf8")).split(replacing);
      if (pieces.length !== 2) throw new Error(`that text occurs ${pieces.length - 1} times in ${path}, not once`);
      await mkdir(dirname(path), { recursive: true });
      await writeFile(path, pieces.join(content));
      return `wrote ${path}`;
    },
  }),
  grep: tool({
    description: "Find lines that match an extended regular expression, in a file or a whole folder.",
    inputSchema: z.object({ pattern: z.string(), path: z.string().optional() }),
    execute: ({ pattern, path = "." }) => run("grep", ["-rnIE", "--exclude-dir=.git", "-e", pattern, "--", path]),
  }),
  bash: tool({
    description: "Run a bash command in the workspace, for at most ten minutes.",
    inputSchema: z.object({ command: z.string() }),
    execute: ({ command }) => run("bash", ["-c", command]),
  }),
};

export const shortened = (text: string): string =>
  text.length > LONGEST_RESULT
    ? `${text.slice(0, LONGEST_RESULT / 2)}\n[cut]\n${text.slice(-LONGEST_RESULT / 2)}`
    : text;

function run(program: string, args: string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, {
      stdio: ["ignore", "pipe", "pipe"],
      timeout: COMMAND_TIMEOUT_MS,
      killSignal: "SIGKILL",
    });
    const streams = [child.stdout, child.stderr];
    let output = "";
    for (const stream of streams) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output = shortened(output + text);
      });
    }
    // Something that the command left running would keep these open for ever.
    child.on("exit", () => setTimeout(() => streams.map((stream) => stream.destroy()), 1000).unref());
    child.on("error", reject);
    child.on("close", (code, signal) => resolve(`${output}\n[${signal ? `ended by ${signal}` : `exit code ${code}`}]`));
  });
}
