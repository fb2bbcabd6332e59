import type { Command } from "commander";
import { dataDirOption } from "../data-dir.ts";
import { configOption, executorOption } from "../options.ts";
import type { RestoreOptions } from "../upkeep/backups.ts";
import type { BusOptions } from "../upkeep/direct-bus.ts";
import type { DoctorOptions } from "../upkeep/doctor.ts";

/** These go to the bus itself, with a server's variables and config file. */
const busCommand = (program: Command, usage: string, description: string): Command =>
  program
    .command(usage)
    .description(description)
    .addOption(configOption())
    .addOption(dataDirOption('the folder of "up", unless SWITCHYARD_NATS_URL is set'));

export function addDoctor(program: Command): void {
  busCommand(program, "doctor", "Check the config, bus, keys, sources, cluster rights and storage")
    .addOption(executorOption())
    .option("--json", "print JSON")
    .action(async (options: DoctorOptions) => (await import("../upkeep/doctor.ts")).doctor(options));
}

export function addBackup(program: Command): void {
  busCommand(program, "backup <file>", "Copy what the bus holds to a file, or - for standard output").action(
    async (file: string, options: BusOptions) => (await import("../upkeep/backups.ts")).backUp(file, options),
  );
}

export function addRestore(program: Command): void {
  busCommand(program, "restore <file>", "Put a backup on a bus that no service is using")
    .option("--replace", "delete what the bus holds now")
    .action(async (file: string, options: RestoreOptions) =>
      (await import("../upkeep/backups.ts")).restore(file, options),
    );
}
