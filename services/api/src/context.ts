import type { Bus } from "@switchyard/bus";
import type { Catalogue } from "@switchyard/events";
import type { RunningService, Settings } from "@switchyard/service";
import type { FastifyInstance } from "fastify";

export interface ApiContext {
  bus: Bus;
  settings: Settings;
  catalogue: Catalogue;
  /** Aborted when the service stops, so that replies that stream can end. */
  stopping: AbortSignal;
}

/** Adds routes under `/api/v1`, behind `guardRoutes`. What it returns is stopped with the service. */
export type Routes = (http: FastifyInstance, context: ApiContext) => RunningService | undefined;
