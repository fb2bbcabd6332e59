import { onTestFinished } from "vitest";
import { api } from "../../../services/api/src/index.ts";
import { dispatcher } from "../../../services/dispatcher/src/index.ts";
import { executor } from "../../../services/executor/src/index.ts";
import { ingest } from "../../../services/ingest/src/index.ts";
import { matcher } from "../../../services/matcher/src/index.ts";
import { notifier } from "../../../services/notifier/src/index.ts";
import { LOGIN, startRepository } from "../../../tests/sources/support/git-repository.ts";
import { startForge } from "../../../tests/sources/support/mock-forge.ts";
import { deliver, gitHubBodies, SECRET } from "../../../tests/sources/support/payloads.ts";
import { startTestHost, until } from "../../../tests/support/index.ts";

export const says = (text, on: unknown = "push", more = {}) => ({
  pipeline: { on, ...more, stages: [{ steps: [text.includes(" ") ? text : `echo ${text}`] }] },
});

/** Every service, with a GitHub that serves a real repository. */
export async function startYard({ config = {}, runsSteps = true, nats = undefined } = {}) {
  const repository = await startRepository();
  const forge = await startForge("github", repository);
  const sources = { github: { type: "github", secret: SECRET, connector: "hub" } };
  const host = await startTestHost({
    services: [ingest, matcher, dispatcher, api, ...(runsSteps ? [executor, notifier] : [])],
    config: { publicUrl: "https://ci.example.com", sources, ...config },
    nats,
  });
  onTestFinished(host.stop);
  const call = (method, path, body = undefined) => host.request(method, `/api/v1/${path}`, body);
  const connector = { type: "github", url: repository.server.url, apiUrl: forge.url };
  await call("PUT", "connectors/hub", { ...connector, username: LOGIN.username, token: LOGIN.password });
  const hub = gitHubBodies(repository.url);

  const send = async (kind, body, options = {}) =>
    (await deliver(host.request, "github", kind, body, options)).json.events[0].id;
  const post = async (event) => (await host.request("POST", "/hooks/events", event)).json.events[0].id;

  /** The webhook of the last commit, or of `after`. Without `listed`, its files have to be asked for. */
  function push({
    after = repository.git("rev-parse", "HEAD"),
    ref = "refs/heads/main",
    listed = true,
    id = undefined,
  } = {}) {
    const before = repository.git("rev-parse", `${after}^`);
    const modified = repository.git("diff", "--name-only", before, after).split("\n").filter(Boolean);
    const commits = [{ id: after, message: "Change things", added: [], removed: [], modified }];
    return send("push", hub.push({ ref, before, after, commits: listed ? commits : [] }), { id });
  }

  async function decisions(eventId, query = "") {
    const decided = async () => {
      const { json } = await call("GET", `events/${eventId}/decisions${query}`);
      return json.decided && json.items;
    };
    return Object.fromEntries((await until("decisions", decided)).map((item) => [item.pipeline, item]));
  }

  const started = async (eventId) =>
    Object.values(await decisions(eventId)).flatMap(({ pipeline, outcome }) => (outcome === "started" ? pipeline : []));

  async function outcome(runId) {
    const run = await until("the run's end", async () => {
      const { json } = await call("GET", `runs/${runId}`);
      return ["succeeded", "failed", "cancelled"].includes(json.status) && json;
    });
    const reason = run.steps.find(({ status }) => status === "failed")?.reason ?? run.reason;
    return { status: run.status, reason, log: (await call("GET", `runs/${runId}/logs`)).text };
  }

  return {
    ...{ host, repository, forge, hub, call, send, post, push, decisions, started, outcome },
    enable: (wish = {}) => call("PUT", "repos/app", { path: "acme/app", ...wish }),
    synced: (commit) => until("a sync", async () => (await call("GET", "repos/app")).json.commit === commit),
    run: async (eventId, pipeline) => outcome((await decisions(eventId))[pipeline].runId),
  };
}
