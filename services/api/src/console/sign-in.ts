import { createHash, timingSafeEqual } from "node:crypto";
import { HttpProblem, parseRequest, type Settings } from "@switchyard/service";
import type { FastifyInstance } from "fastify";
import { z } from "zod";

const CODE_LIFE_MS = 3_600_000;
const bodySchema = z.strictObject({ code: z.string() });

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** Trades the code of a sign-in link for the admin's token, once. So the link is worth nothing in a history or a log. */
export function addSignIn(http: FastifyInstance, { signInCode, adminToken }: Settings): void {
  let unused = signInCode;
  const expiresAt = Date.now() + CODE_LIFE_MS;
  http.post("/console/sign-in", { bodyLimit: 1024 }, async ({ body }, reply) => {
    const { code } = parseRequest(bodySchema, body);
    if (!unused || Date.now() > expiresAt || !timingSafeEqual(digest(code), digest(unused))) {
      throw new HttpProblem(401, "this link has been used or has expired; sign in with a token");
    }
    unused = undefined;
    reply.header("cache-control", "no-store");
    return { token: adminToken };
  });
}
