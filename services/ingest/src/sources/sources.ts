import { BUILT_IN_SOURCE } from "@switchyard/events";
import { z } from "zod";
import { customSource, customSourceSchema } from "./custom.ts";
import { forgeSource, forgeSourceSchema } from "./forge.ts";
import { harnessSource, harnessSourceSchema } from "./harness.ts";
import { nameSchema, type Source, type SourceContext } from "./source.ts";

/** `switchyard doctor` reads the two fields. */
type Opener = { type: string; connector?: string; open(context: SourceContext): Source };

const RESERVED_NAMES = [BUILT_IN_SOURCE, "manual", "schedule"];

const opens =
  <Config extends Omit<Opener, "open">>(open: (config: Config, context: SourceContext) => Source) =>
  (config: Config): Opener => ({
    type: config.type,
    connector: config.connector,
    open: (context) => open(config, context),
  });

/** The config file's `sources`, each ready to be opened. */
export const sourcesSchema = z
  .record(
    nameSchema.refine((name) => !RESERVED_NAMES.includes(name), `${RESERVED_NAMES.join(", ")} are built-in sources`),
    z.discriminatedUnion("type", [
      forgeSourceSchema.transform(opens(forgeSource)),
      harnessSourceSchema.transform(opens(harnessSource)),
      customSourceSchema.transform(opens(customSource)),
    ]),
  )
  .default({});
