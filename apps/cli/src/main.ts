import { messageOf } from "@switchyard/values";
import { Command, CommanderError } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { addAudit, addTokens } from "./commands/access.ts";
import { addAgent } from "./commands/agent.ts";
import { addApply } from "./commands/apply.ts";
import { addBacktest } from "./commands/backtest.ts";
import { addCache } from "./commands/cache.ts";
import { addChannels } from "./commands/channels.ts";
import { addConnectors } from "./commands/connectors.ts";
import { addConvert } from "./commands/convert.ts";
import { addDeadLetters } from "./commands/dead-letters.ts";
import { addDocuments } from "./commands/documents.ts";
import { addEvents } from "./commands/events.ts";
import { addExplain } from "./commands/explain.ts";
import { addLogs } from "./commands/logs.ts";
import { addMcp } from "./commands/mcp.ts";
import { addReplay } from "./commands/replay.ts";
import { addRepos } from "./commands/repos.ts";
import { addRules } from "./commands/rules.ts";
import { addRun } from "./commands/run.ts";
import { addRuns } from "./commands/runs.ts";
import { addSchema } from "./commands/schema.ts";
import { addSecrets } from "./commands/secrets.ts";
import { addSend } from "./commands/send.ts";
import { addServe, addUp } from "./commands/servers.ts";
import { addRefusals, addSources } from "./commands/sources.ts";
import { addBackup, addDoctor, addRestore } from "./commands/upkeep.ts";
import { addValidate } from "./commands/validate.ts";
import { EXIT, Failure } from "./failure.ts";
import { complain } from "./output/print.ts";

const COMMANDS: Record<string, ((program: Command) => void)[]> = {
  "Run a server:": [addUp, addServe, addDoctor, addBackup, addRestore, addAgent],
  "Without a server:": [addValidate, addExplain, addRun, addConvert, addSchema, addChannels],
  "Talk to a server:": [
    addApply,
    addSend,
    addDocuments("pipeline"),
    addBacktest,
    addEvents,
    addRefusals,
    addReplay,
    addRuns,
    addLogs,
    addDeadLetters,
    addSources,
    addRepos,
    addSecrets,
    addConnectors,
    addDocuments("template"),
    addRules,
    addCache,
    addTokens,
    addAudit,
    addMcp,
  ],
};

const program = new Command("switchyard")
  .description("Starts pipelines when something happens, and says why.")
  .version(manifest.version)
  .showHelpAfterError("(--help shows the usage)")
  .exitOverride();
for (const [heading, commands] of Object.entries(COMMANDS)) {
  program.commandsGroup(heading);
  for (const add of commands) add(program);
}

try {
  if (process.env.SWITCHYARD_KUBECTL) await (await import("./kubectl/plugin.ts")).runAsPlugin(program);
  else await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  else {
    complain(messageOf(error));
    process.exitCode = error instanceof Failure ? error.exitCode : EXIT.failed;
  }
}
