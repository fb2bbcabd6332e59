import { createHash, timingSafeEqual } from "node:crypto";
import type { FastifyReply, FastifyRequest } from "fastify";
import { HttpProblem } from "./problems.ts";

// Digests have one length, so the comparison takes the same time for any guess.
const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** An `onRequest` hook that answers 401 unless the request carries `token`. Without a token, nobody gets in. */
export function requireBearer(
  token: string | undefined,
): (request: FastifyRequest, reply: FastifyReply) => Promise<void> {
  const wanted = token ? digest(token) : undefined;
  return async (request, reply) => {
    const given = /^bearer +(\S.*)$/i.exec(request.headers.authorization ?? "")?.[1];
    if (wanted && given && timingSafeEqual(wanted, digest(given))) return;
    reply.header("www-authenticate", "Bearer");
    if (!wanted) throw new HttpProblem(401, "this server has no SWITCHYARD_TOKEN, so it accepts no bearer token");
    throw new HttpProblem(401, given ? "the bearer token is wrong" : 'send the header "Authorization: Bearer TOKEN"');
  };
}
