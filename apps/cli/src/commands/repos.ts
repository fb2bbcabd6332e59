import type { RepoView } from "@switchyard/api";
import { type Command, Option } from "commander";
import { ApiClient, type ClientOptions, route } from "../client/api-client.ts";
import {
  clientCommand,
  fetchList,
  type ListOptions,
  listCommand,
  printList,
  report,
} from "../client/client-command.ts";
import { repeated, wholeNumber } from "../options.ts";
import { print, printJson, remark } from "../output/print.ts";
import { ago } from "../output/table.ts";
import { inert } from "../output/text.ts";

const LONGEST_NAME = 64;

interface AddOptions extends ClientOptions {
  name?: string;
  source?: string;
  connector?: string;
  git?: string;
  monorepo?: string;
  fallback?: boolean;
  depth?: number;
  considerFile?: string;
  hear?: string[];
  privileged?: boolean;
  webhook: boolean;
  publicUrl?: string;
}

/** The name of the enabled repository with this path or name, or else the name that the path would get. */
async function nameOf(client: ApiClient, pathOrName: string): Promise<string> {
  const { items } = await fetchList<RepoView>(client, route("repos"), Number.POSITIVE_INFINITY);
  const enabled = items.find(({ path }) => path.toLowerCase() === pathOrName.toLowerCase());
  return (
    enabled?.name ??
    pathOrName
      .replace(/[^\w-]+/g, "-")
      .slice(-LONGEST_NAME)
      .replace(/^-+/, "")
  );
}

function printRepo(options: ClientOptions, repo: RepoView): void {
  if (options.json) {
    printJson(repo);
    return;
  }
  const { name, path, defaultBranch, commit, webhook, monorepo, pipelines, problems } = repo;
  const lines = [
    `repository ${path} is enabled as ${name}`,
    `webhook: ${webhook ?? "none installed"}`,
    ...(monorepo
      ? [
          `monorepo: ${Object.entries(monorepo)
            .map(([key, value]) => `${key} ${value}`)
            .join(", ")}`,
        ]
      : []),
    `${defaultBranch} ${commit ? `at ${commit.slice(0, 7)}` : "has no commit"}: ${pipelines.length || "no"} pipeline${pipelines.length === 1 ? "" : "s"} stored`,
    ...pipelines.map((pipeline) => `  ${pipeline.name}  ${pipeline.file}`),
  ];
  for (const line of lines) print(inert(line));
  for (const problem of problems) remark(inert(problem));
}

export function addRepos(program: Command): void {
  const group = program.command("repos").description("Enable the repositories whose own files are pipelines");

  listCommand(group, "List the enabled repositories").action((options: ListOptions) =>
    printList<RepoView>(
      "repos",
      options,
      {
        NAME: ({ name }) => name,
        PATH: ({ path }) => path,
        SOURCE: ({ source }) => source,
        PIPELINES: ({ pipelines }) => String(pipelines.length),
        SYNCED: ({ syncedAt }) => syncedAt && ago(syncedAt),
        PROBLEM: ({ problems }) => problems[0],
      },
      undefined,
      "repositories",
    ),
  );

  clientCommand(group, "add <path>", "Enable a repository, such as acme/app, or replace its settings")
    .option("--source <name>", "the source of its events (default: the only forge, or with --git, /hooks/events)")
    .option("--connector <name>", "the credentials to read it with (default: the source's)")
    .option("--git <url>", "read it with git at this address, and not through the forge's API")
    .option("--name <name>", "what its pipelines' names start with (default: the path, with - for /)")
    .addOption(
      new Option("--monorepo <selection>", "which configs the changed files select").choices([
        "nearest",
        "first",
        "all",
        "off",
      ]),
    )
    .option("--fallback", "when no file changed, select every config down to --depth")
    .option("--no-fallback", "when no file changed, select none")
    .option("--depth <folders>", "how deep the fallback goes (default: 2)", wholeNumber(0, 100))
    .option("--consider-file <path>", "a file of the repository that lists the configs that count")
    .option("--hear <pattern>", "let its pipelines hear the events of these repositories; repeatable", repeated)
    .option("--privileged", "let its steps use the containers, volumes and namespaces that the executor allows")
    .option("--public-url <url>", "where the forge reaches Switchyard (default: the server's publicUrl)")
    .option("--no-webhook", "install no webhook")
    .action(async (path: string, options: AddOptions) => {
      const client = ApiClient.from(options);
      const { source, connector, git: gitUrl, fallback, depth, considerFile, hear: hears } = options;
      const { privileged, webhook, publicUrl } = options;
      const monorepo = { select: options.monorepo, fallback, depth, considerFile };
      const body = { path, source, connector, gitUrl, monorepo, hears, privileged, webhook, publicUrl };
      const name = options.name ?? (await nameOf(client, path));
      printRepo(options, await client.json<RepoView>("PUT", route("repos", name), { body, streams: true }));
    });

  clientCommand(group, "get <repo>", "Show a repository and its stored pipelines").action(
    async (repo: string, options: ClientOptions) => {
      const client = ApiClient.from(options);
      printRepo(options, await client.json<RepoView>("GET", route("repos", await nameOf(client, repo))));
    },
  );

  clientCommand(group, "sync <repo>", "Store the pipelines of its default branch now").action(
    async (repo: string, options: ClientOptions) => {
      const client = ApiClient.from(options);
      const path = route("repos", await nameOf(client, repo), "sync");
      printRepo(options, await client.json<RepoView>("POST", path, { streams: true }));
    },
  );

  clientCommand(group, "remove <repo>", "Disable a repository, and remove its stored pipelines and its webhook")
    .aliases(["rm", "delete"])
    .option("--keep-webhook", "leave the webhook, for the pipelines that are stored otherwise")
    .action(async (repo: string, options: ClientOptions & { keepWebhook?: boolean }) => {
      const client = ApiClient.from(options);
      const path = route("repos", await nameOf(client, repo));
      const query = { keepWebhook: options.keepWebhook };
      const reply = await client.json<{ name: string; warning?: string }>("DELETE", path, { query, streams: true });
      report(options, reply, `repository ${reply.name} removed`);
      if (reply.warning && !options.json) remark(inert(reply.warning));
    });
}
