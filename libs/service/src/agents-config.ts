import { isName, NAME_RULE } from "@switchyard/values";
import { z } from "zod";
import { allowedHostSchema } from "./address-guard.ts";

const httpUrl = z.url({ protocol: /^https?$/, error: "must be an http or https URL" });

/** The config file's `agents`, which the dispatcher and the gateway both read. */
export const agentsSchema = z
  .strictObject({
    gatewayUrl: httpUrl.optional(),
    apiUrl: httpUrl.optional(),
    image: z.string().optional(),
    connector: z.string().refine(isName, `must be ${NAME_RULE}`).optional(),
    maxTurns: z.int().positive().default(50),
    maxTokens: z.int().positive().default(2_000_000),
    allowedHosts: z.array(allowedHostSchema).default([]),
  })
  .prefault({});

export type AgentsConfig = z.infer<typeof agentsSchema>;
