import type { Bus, DeliveryNote } from "@switchyard/bus";
import { secretForms } from "@switchyard/values";
import type { FastifyBaseLogger, FastifyRequest } from "fastify";
import { flatHeaders, withoutCredentials } from "./headers.ts";

const WINDOW_MS = 1000;
const WRITES_IN_A_WINDOW = 5;
const LONGEST_TEXT = 500;
const TELLING_HEADER = /^(?:user-agent|content-type|x-[\w-]*(?:event|delivery|request-uuid)[\w-]*|ce-(?:type|id))$/;
const MOST_HEADERS = 10;

export interface Outcome {
  source: string;
  status: number;
  reason: string | undefined;
  /** Those of the source. `undefined` when there is no such source. */
  secrets: string[] | undefined;
}

interface Window {
  left: number;
  /** The newest note that had no room, and how many it stands for. */
  held?: { write(alike: number): Promise<void>; count: number };
}

/** Notes what became of deliveries. Anyone can send them, so past a few a second they are only counted. */
export class DeliveryLog {
  private readonly windows = new Map<string, Window>();

  constructor(
    private readonly bus: Bus,
    private readonly log: FastifyBaseLogger,
  ) {}

  note(request: FastifyRequest, outcome: Outcome): void {
    const { deliveries } = this.bus;
    const { source, status, reason, secrets } = outcome;
    const at = Date.now();
    const isKnown = secrets !== undefined;
    if (isKnown) this.offer(source, () => deliveries.noteLast(noteOf(request, outcome, at)));
    if (reason === undefined || status === 503) return;
    this.offer(`${status} ${isKnown ? source : ""}`, (alike) =>
      deliveries.noteTurnedAway({ ...noteOf(request, outcome, at), alike: alike || undefined }, isKnown),
    );
  }

  private offer(key: string, write: (alike: number) => Promise<void>): void {
    const window = this.windows.get(key) ?? this.open(key);
    if (window.left-- > 0) this.attempt(write, 0);
    else window.held = { write, count: (window.held?.count ?? 0) + 1 };
  }

  private open(key: string): Window {
    const window: Window = { left: WRITES_IN_A_WINDOW };
    this.windows.set(key, window);
    setTimeout(() => {
      this.windows.delete(key);
      if (window.held) this.attempt(window.held.write, window.held.count - 1);
    }, WINDOW_MS).unref();
    return window;
  }

  private attempt(write: (alike: number) => Promise<void>, alike: number): void {
    if (this.bus.isConnected()) write(alike).catch((err) => this.log.warn({ err }, "cannot note a delivery"));
  }
}

/** No part of the body is kept: one that was refused may hold anything. */
function noteOf(
  { headers, ip }: FastifyRequest,
  { source, status, reason, secrets = [] }: Outcome,
  at: number,
): DeliveryNote {
  const bearer = headers.authorization?.replace(/^\S+ +/, "");
  const hidden = [...secrets, ...(bearer ? [bearer] : [])].flatMap(secretForms);
  const shown = (text: string): string =>
    hidden.reduce((rest, form) => rest.replaceAll(form, "***"), text).slice(0, LONGEST_TEXT);
  const telling = Object.entries(withoutCredentials(flatHeaders(headers), secrets)).filter(([name]) =>
    TELLING_HEADER.test(name),
  );
  return {
    at: new Date(at).toISOString(),
    source: source.slice(0, LONGEST_TEXT),
    status,
    // The JSON parser's own words quote the body.
    reason: reason && shown(reason.replace(/(not valid JSON): (?:Unexpected token|").*/s, "$1")),
    address: ip,
    bytes: /^\d{1,15}$/.test(headers["content-length"] ?? "") ? Number(headers["content-length"]) : undefined,
    headers: Object.fromEntries(
      telling.slice(0, MOST_HEADERS).map(([name, value]) => [name.slice(0, LONGEST_TEXT), shown(value)]),
    ),
  };
}
