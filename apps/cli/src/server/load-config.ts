import { type Config, parseConfig, type Service } from "@switchyard/service";
import { readText } from "../files/read-text.ts";
import { SERVICES } from "./services.ts";

const load = (isWanted: (name: string) => boolean): Promise<Service[]> =>
  Promise.all(Object.entries(SERVICES).flatMap(([name, service]) => (isWanted(name) ? service() : [])));

/** The services with these names, after the `first` ones, each with its part of the config file. */
export async function loadConfig(file: string | undefined, names: string[], first: Service[] = []): Promise<Config> {
  const source = { file: file ?? "config", text: file ? await readText(file) : "", env: process.env };
  const others = file ? await load((name) => !names.includes(name)) : [];
  return parseConfig(source, [...first, ...(await load((name) => names.includes(name)))], others);
}
