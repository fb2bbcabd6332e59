import type { Bus } from "@switchyard/bus";
import type { FastifyBaseLogger, FastifyInstance } from "fastify";
import type { Registry } from "prom-client";
import type { z } from "zod";
import type { Limits } from "./limits.ts";

/** What the process was told by its flags, its environment and the common part of its config file. */
export interface Settings {
  adminToken: string | undefined;
  dataDir: string;
  executor: string;
  /** True under `up` and `run`: no other replica will take over, so local steps end when this process stops. */
  alone?: boolean;
  /** `SWITCHYARD_DEFAULT_IMAGE` and `SWITCHYARD_NAMESPACE`. */
  defaultImage: string | undefined;
  namespace: string | undefined;
  /** Where people reach the API, for links. */
  publicUrl: string | undefined;
  /** What the console's sign-in link holds. Only `up` has one. */
  signInCode?: string;
  /** Where this process listens. */
  ownUrl?: string;
  limits: Limits;
}

export interface ServiceContext<Config> {
  bus: Bus;
  config: Config;
  settings: Settings;
  log: FastifyBaseLogger;
  metrics: Registry;
  /** A scope of the process's one HTTP server. Routes, hooks and body parsers added here touch no other service. */
  http: FastifyInstance;
}

export interface RunningService {
  /** Takes no more work, and hands what it holds to other replicas. */
  stop(): Promise<void>;
}

export interface Service<Shape extends z.ZodRawShape = z.ZodRawShape> {
  name: string;
  /** The top-level keys of the config file that this service reads. Services may share a key. */
  configShape: Shape;
  /** Called once the bus is open. The process is ready when every `start` has resolved; a throw ends it. */
  start(context: ServiceContext<z.infer<z.ZodObject<Shape>>>): Promise<RunningService>;
}

export const defineService = <Shape extends z.ZodRawShape>(service: Service<Shape>): Service<Shape> => service;
