import { BusUnavailableError } from "@switchyard/bus";
import { BUILT_IN_SOURCE, type Catalogue, EventError, envelopeOf, postedEvents } from "@switchyard/events";
import type { Ignored } from "@switchyard/forges";
import {
  authenticate,
  Counter,
  callerOf,
  forbidden,
  HttpProblem,
  problemOf,
  type ServiceContext,
} from "@switchyard/service";
import type { FastifyReply, FastifyRequest } from "fastify";
import { DeliveryLog } from "./delivery-log.ts";
import { flatHeaders, withoutCredentials } from "./headers.ts";
import type { Intake, Receipt } from "./intake.ts";
import { type Source, textOf } from "./sources/source.ts";

/** Leaves time for the 503 to arrive within 4 s. Gitea waits only 5 s. */
const STORE_DEADLINE_MS = 3500;
/** A large body takes long on a busy machine even when the bus is well, and would never get in on any retry. */
const BYTES_PER_EXTRA_SECOND = 1024 * 1024;

const SENDING_ROLES = ["sender", "operator", "admin"];

type HookRoute = { Params: { source: string }; Querystring: { token?: string | string[] } };

export interface HookParts {
  sources: ReadonlyMap<string, Source>;
  catalogue: Catalogue;
  intake: Intake;
}

export function addHookRoutes({ http, bus, settings, metrics, log }: ServiceContext<unknown>, parts: HookParts): void {
  const { sources, catalogue, intake } = parts;
  const answers = new Counter({
    name: "switchyard_webhooks_total",
    help: "Webhooks by source and the status that they got",
    labelNames: ["source", "status"],
    registers: [metrics],
  });
  const deliveries = new DeliveryLog(bus, log);
  function record(request: FastifyRequest, status: number, reason?: string): void {
    const { source = BUILT_IN_SOURCE } = request.params as Partial<HookRoute["Params"]>;
    const secrets = source === BUILT_IN_SOURCE ? [] : sources.get(source)?.secrets;
    if (secrets) answers.inc({ source, status });
    deliveries.note(request, { source, status, reason, secrets });
  }
  http.addHook("onError", (request, _reply, error, done) => {
    const { status, message } = problemOf(error, request);
    record(request, status, message);
    done();
  });
  async function answer(reply: FastifyReply, accept: () => Promise<Receipt[] | Ignored>): Promise<object> {
    const result = await inTime(reply.request, accept);
    const ignored = Array.isArray(result)
      ? result.length === 0
        ? "the body holds no event"
        : undefined
      : result.ignored;
    record(reply.request, reply.code(ignored === undefined ? 202 : 200).statusCode, ignored);
    return ignored === undefined ? { events: result } : { events: [], ignored };
  }
  // A signature covers the bytes, and senders get Content-Type wrong, so each source reads the body itself.
  http.removeAllContentTypeParsers();
  http.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));

  function sourceNamed(name: string): Source {
    const source = sources.get(name);
    if (source) return source;
    throw new HttpProblem(404, `there is no source ${JSON.stringify(name)}; add it under "sources" in the config file`);
  }

  async function requireSender(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const caller = await authenticate({ bus, settings }, request, reply);
    if (!SENDING_ROLES.includes(caller.role)) throw forbidden(caller, SENDING_ROLES);
  }

  http.post(`/hooks/${BUILT_IN_SOURCE}`, { onRequest: requireSender }, (request, reply) =>
    answer(reply, () => {
      const headers = withoutCredentials(flatHeaders(request.headers), [
        request.headers.authorization?.replace(/^\S+ +/, "") ?? "",
      ]);
      const text = textOf(bodyOf(request));
      const events = postedEvents({ text, headers, catalogue, maxDepth: settings.limits.jsonDepth });
      return intake.store(events.map((event) => ({ ...event, sentBy: callerOf(request).name })));
    }),
  );

  function refuseUnknownSource({ params }: FastifyRequest<HookRoute>, _reply: FastifyReply, done: () => void): void {
    sourceNamed(params.source);
    done();
  }
  http.post<HookRoute>("/hooks/:source", { onRequest: refuseUnknownSource }, (request, reply) =>
    answer(reply, async () => {
      const name = request.params.source;
      const source = sourceNamed(name);
      const { forge, connector, secrets } = source;
      const hook = {
        headers: flatHeaders(request.headers),
        urlToken: request.query.token?.toString(),
        body: bodyOf(request),
      };
      if (!secrets.some((secret) => source.isAuthentic(hook, secret))) {
        throw new HttpProblem(401, `the signature or token is missing, or does not fit the secret of source "${name}"`);
      }
      const headers = withoutCredentials(hook.headers, secrets, source.credentialHeader);
      const reading = await source.read(hook.body, headers);
      if ("ignored" in reading) return reading;
      const { deliveryId, payload, drafts } = reading;
      const arrival = {
        source: name,
        deliveryId,
        receivedAt: new Date().toISOString(),
        forge,
        connector,
        headers,
        payload,
      };
      const receipts = await intake.store(drafts.map((draft) => envelopeOf(arrival, draft)));
      if (!receipts.every(({ duplicate }) => duplicate)) await reading.afterStoring?.();
      return receipts;
    }),
  );
}

function bodyOf({ body, headers }: FastifyRequest): Buffer {
  const encoding = headers["content-encoding"] ?? "identity";
  if (encoding !== "identity") throw new HttpProblem(415, "a compressed body is not supported; send it as it is");
  return Buffer.isBuffer(body) ? body : Buffer.alloc(0);
}

async function inTime<T>({ body }: FastifyRequest, accept: () => Promise<T>): Promise<T> {
  const extraSeconds = Buffer.isBuffer(body) ? Math.floor(body.length / BYTES_PER_EXTRA_SECOND) : 0;
  let timer: NodeJS.Timeout | undefined;
  try {
    const accepted = accept();
    const deadline = new Promise<never>((_resolve, reject) => {
      const giveUp = (): void => reject(new BusUnavailableError("the bus is unavailable: no answer in time"));
      timer = setTimeout(giveUp, STORE_DEADLINE_MS + extraSeconds * 1000);
    });
    return await Promise.race([accepted, deadline]);
  } catch (error) {
    throw error instanceof EventError ? new HttpProblem(422, error.message, { problems: error.problems }) : error;
  } finally {
    clearTimeout(timer);
  }
}
