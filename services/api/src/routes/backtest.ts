import { Readable } from "node:stream";
import { HttpProblem } from "@switchyard/service";
import { messageOf, stringifyJson } from "@switchyard/values";
import { z } from "zod";
import { backtest, type Trial } from "../backtest/backtest.ts";
import { type BacktestLine, backtestShape } from "../backtest/report.ts";
import type { Timed } from "../check-turns.ts";
import type { ApiContext, Routes } from "../context.ts";
import { checkAgainstStore, checkStored, dialectQuery, invalid, type Reading } from "../documents.ts";
import { deafnessOf } from "../repository-decisions.ts";
import { checkedName } from "../requests.ts";
import { route } from "../route.ts";
import { moment, refuseBackwards } from "../shapes.ts";

const AT_ONCE = 4;
const LINES = "application/x-ndjson";

const backtestQuery = z
  .strictObject({ since: moment.prefault("7d"), until: moment.optional(), ...dialectQuery.shape })
  .check(refuseBackwards);

async function sidesOf(
  context: ApiContext,
  name: string,
  text: string,
  reading: Reading,
  timed: Timed,
): Promise<Omit<Trial, "since" | "until" | "makeUpFor">> {
  const refusal = "the draft was not tested";
  const { documents, problems } = await checkAgainstStore(context, text, reading, timed);
  if (problems.some(({ severity }) => severity === "error")) throw invalid(refusal, problems);
  const [document] = documents;
  if (document?.kind !== "pipeline" || documents.length > 1)
    throw new HttpProblem(422, `${refusal}: send one pipeline`);
  const draft = { ...document, name };
  const saved = await context.bus.pipelines.get(name);
  const [old] = saved ? (await checkStored(context, saved, timed)).documents : [];
  const whyDeaf = await deafnessOf(context.bus, saved?.owner);
  if (saved && old?.kind === "pipeline")
    return { draft, whyDeaf, stored: { ...old, name, revision: saved.revision }, notes: [] };
  return {
    draft,
    whyDeaf,
    stored: undefined,
    notes: saved ? ["the stored revision is no longer valid, so it is not compared"] : [],
  };
}

export const backtestRoutes: Routes = (http, context) => {
  let underWay = 0;

  route(
    http,
    "POST /pipelines/:name/backtest",
    {
      summary: "Take stored events through a draft, and start nothing",
      query: backtestQuery,
      body: "yaml",
      bodyLimit: context.settings.limits.pipelineBytes,
      reply: backtestShape,
      media: [LINES],
    },
    async ({ params, query: { since, until, ...reading }, body, request, reply }) => {
      const name = checkedName(params.name);
      const sides = await context.turns.take(reply, body, (timed) => sidesOf(context, name, body, reading, timed));
      if (underWay >= AT_ONCE) {
        reply.header("retry-after", "5");
        throw new HttpProblem(429, `this server is at its limit of ${AT_ONCE} backtests at once`);
      }
      if (reply.raw.destroyed) return reply;
      underWay += 1;
      reply.raw.once("close", () => {
        underWay -= 1;
      });
      const makeUpFor = (ms: number): Promise<void> => context.turns.makeUpFor(reply, ms);
      const lines = backtest(context.bus, { ...sides, since, until, makeUpFor });
      if (request.headers.accept?.includes(LINES)) {
        return reply
          .type(LINES)
          .header("x-accel-buffering", "no")
          .send(Readable.from(asText(lines), { objectMode: false }));
      }
      for await (const { result } of lines) {
        if (result) return result;
        if (reply.raw.destroyed) break;
      }
      return reply;
    },
  );
};

async function* asText(lines: AsyncIterable<BacktestLine>): AsyncGenerator<string> {
  try {
    for await (const line of lines) yield `${stringifyJson(line)}\n`;
  } catch (error) {
    // The status has gone out.
    yield `${stringifyJson({ problem: { detail: messageOf(error) } })}\n`;
  }
}
