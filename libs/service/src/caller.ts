import { createHash, timingSafeEqual } from "node:crypto";
import { type Bus, BusUnavailableError, hasEnded, type Role, stateOf } from "@switchyard/bus";
import type { FastifyReply, FastifyRequest } from "fastify";
import { HttpProblem } from "./problems.ts";
import type { Settings } from "./service.ts";

/** The name of whoever holds `SWITCHYARD_TOKEN`. */
export const ROOT_NAME = "admin";

export type Caller = { name: string; role: Role } | { name: string; role: "run"; runId: string };

interface Known {
  bus: Bus;
  settings: Pick<Settings, "adminToken">;
}

const callers = new WeakMap<FastifyRequest, Caller>();

// Digests have one length, so the comparison takes the same time for any guess.
const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Finds whose bearer token a request carries, or throws a 401. */
export async function authenticate(known: Known, request: FastifyRequest, reply: FastifyReply): Promise<Caller> {
  const token = /^bearer +(\S.*)$/i.exec(request.headers.authorization ?? "")?.[1];
  const found = token ? await identify(known, token) : 'send the header "Authorization: Bearer TOKEN"';
  if (typeof found === "string") {
    reply.header("www-authenticate", "Bearer");
    throw new HttpProblem(401, found);
  }
  callers.set(request, found);
  return found;
}

/** Of a request that has been through `authenticate`. */
export function callerOf(request: FastifyRequest): Caller {
  const caller = callers.get(request);
  if (!caller) throw new Error("the route does not authenticate");
  return caller;
}

export function forbidden({ name, role }: Caller, roles: readonly string[]): HttpProblem {
  if (role === "run") return new HttpProblem(403, "this token only reads the run that triggered its step");
  return new HttpProblem(403, `token "${name}" has the role ${role}, and this needs ${roles.join(" or ")}`);
}

/** The caller, or why there is none. */
async function identify({ bus, settings: { adminToken } }: Known, token: string): Promise<Caller | string> {
  if (adminToken && timingSafeEqual(digest(adminToken), digest(token))) return { name: ROOT_NAME, role: "admin" };
  const grant = bus.tokens.openRunToken(token);
  if (!bus.isConnected() && token.startsWith("sy"))
    throw new BusUnavailableError("the bus is unavailable: not connected");
  if (grant) {
    const holder = grant.expiresAt > Date.now() ? (await bus.runs.get(grant.holderRunId))?.value : undefined;
    if (!holder || hasEnded(holder.status)) return "the run token has expired";
    return { name: `run:${holder.id}`, role: "run", runId: grant.runId };
  }
  const named = await bus.tokens.identify(token);
  if (!named)
    return adminToken ? "the bearer token is wrong" : "this server has no SWITCHYARD_TOKEN, and no such named token";
  const state = stateOf(named);
  return state === "active" ? { name: named.name, role: named.role } : `token "${named.name}" is ${state}`;
}
