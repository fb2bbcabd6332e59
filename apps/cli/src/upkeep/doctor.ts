import type { Config } from "@switchyard/service";
import { DataDir } from "../data-dir.ts";
import { EXIT } from "../failure.ts";
import { printJson } from "../output/print.ts";
import { printTable } from "../output/table.ts";
import { keyringWith, variable } from "../server/environment.ts";
import { loadConfig } from "../server/load-config.ts";
import { SERVICE_NAMES } from "../server/services.ts";
import { busFindings, keyFindings, sourceFindings, workerFindings } from "./bus-checks.ts";
import { type BusOptions, withBus } from "./direct-bus.ts";
import { attempt, type Finding, finding } from "./finding.ts";

export interface DoctorOptions extends BusOptions {
  executor: string;
  json?: boolean;
}

export async function doctor(options: DoctorOptions): Promise<void> {
  const items = await attempt("config", async () => {
    const config = await loadConfig(options.config, SERVICE_NAMES);
    const section = (key: string): unknown => config.services.find(({ config: own }) => key in own)?.config[key];
    const onCluster = async (): Promise<Finding[]> =>
      (await import("./cluster-checks.ts")).clusterFindings(section("kubernetes"));
    return [
      finding("config", "ok", options.config ? `${options.config} is valid` : "no file, so the defaults"),
      ...(await attempt("bus", () => onBus(options, config, section("sources")))),
      ...(options.executor === "kubernetes" ? await attempt("cluster", onCluster) : []),
    ];
  });
  if (items.some(({ status }) => status === "failed")) process.exitCode = EXIT.failed;
  if (options.json) return printJson({ items });
  printTable(items, { CHECK: ({ check }) => check, STATUS: ({ status }) => status, DETAIL: ({ detail }) => detail });
}

function onBus(options: DoctorOptions, config: Config, sources: unknown): Promise<Finding[]> {
  return withBus(options, config, async ({ upkeep, isShared, open }) => {
    const survey = await upkeep.survey();
    const findings = busFindings(survey, config.common.bus.maxSize);
    if (survey.streams.length === 0) return findings;
    const masterKey = variable("SWITCHYARD_MASTER_KEY") ?? new DataDir(options.dataDir).read("master-key");
    const { secrets, connectors } = await open(keyringWith(masterKey));
    return [
      ...findings,
      ...(isShared ? await workerFindings(upkeep) : [finding("services", "warning", '"switchyard up" is not running')]),
      ...(await attempt("master key", () => keyFindings([secrets, connectors]))),
      ...(await attempt("sources", () => sourceFindings(sources, connectors))),
    ];
  });
}
