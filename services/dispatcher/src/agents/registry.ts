import { EvaluationError } from "@switchyard/expression";
import { messageOf } from "@switchyard/values";
import { z } from "zod";

const TIMEOUT_MS = 10_000;
const LARGEST_ENTRY = 1024 * 1024;

const argumentSchema = z.object({
  type: z.string().optional(),
  name: z.string().optional(),
  value: z.string().optional(),
  default: z.string().optional(),
});
const packageSchema = z.object({
  registryType: z.string(),
  identifier: z.string().regex(/^[\w@][\w./:@-]*$/),
  version: z
    .string()
    .regex(/^[\w.+-]+$/)
    .optional(),
  transport: z.object({ type: z.string() }).optional(),
  packageArguments: z.array(argumentSchema).optional(),
});
const serverSchema = z.object({
  remotes: z.array(z.object({ url: z.url({ protocol: /^https?$/ }) })).optional(),
  packages: z.array(packageSchema).optional(),
});
/** The registry's API wraps a `server.json` in `server`; the file itself may be served too. */
const entrySchema = z.union([z.object({ server: serverSchema }).transform(({ server }) => server), serverSchema]);

/** How to reach or run a server. */
export type RegistryEntry = { url: string } | { image?: string; entrypoint?: string[]; args: string[] };

type Package = z.infer<typeof packageSchema>;

const pinned = ({ identifier, version }: Package, separator: string): string =>
  version ? identifier + separator + version : identifier;

const RUNNERS: Record<string, (item: Package) => { image?: string; entrypoint?: string[] }> = {
  oci: (item) => ({ image: /[:@][^/]*$/.test(item.identifier) ? item.identifier : pinned(item, ":") }),
  npm: (item) => ({ image: "node:20", entrypoint: ["npx", "--yes", pinned(item, "@")] }),
  pypi: (item) => ({ image: "astral/uv:python3.12-bookworm-slim", entrypoint: ["uvx", pinned(item, "@")] }),
};

/** Reads an entry of an MCP registry. A remote server is preferred, as it needs no container. */
export async function readRegistryEntry(url: string, request: typeof fetch): Promise<RegistryEntry> {
  try {
    const reply = await request(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!reply.ok) throw new Error(`it answered ${reply.status}`);
    const { remotes: [remote] = [], packages = [] } = entrySchema.parse(JSON.parse(await boundedText(reply)));
    if (remote) return { url: remote.url };
    const item = packages.find(
      ({ registryType, transport }) => Object.hasOwn(RUNNERS, registryType) && (transport?.type ?? "stdio") === "stdio",
    );
    if (!item) throw new Error(`it lists no remote, and no stdio package for: ${Object.keys(RUNNERS).join(", ")}`);
    return { ...RUNNERS[item.registryType]?.(item), args: (item.packageArguments ?? []).flatMap(wordsOf) };
  } catch (error) {
    const why =
      error instanceof z.ZodError
        ? "it is not a server's entry"
        : messageOf(error instanceof Error ? (error.cause ?? error) : error);
    throw new EvaluationError(`cannot use the MCP registry entry ${url}: ${why}`);
  }
}

function wordsOf({ type, name, value, default: fallback }: z.infer<typeof argumentSchema>): string[] {
  const word = value ?? fallback;
  if (word === undefined) return [];
  return type === "named" && name ? [name, word] : [word];
}

async function boundedText({ body }: Response): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > LARGEST_ENTRY) throw new Error("it is larger than 1 MiB");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}
