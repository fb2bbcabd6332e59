import fc from "fast-check";

const scale = Number(process.env.PROPERTY_SCALE ?? 1);

/** How many cases a property gets, where the everyday tests give it `count`. */
export const cases = (count: number): number => Math.ceil(count * scale);

function reportCount(details: fc.RunDetails<unknown>): void {
  console.log(`${details.numRuns} cases`);
  if (details.failed) throw new Error(fc.defaultReportMessage(details), { cause: details.errorInstance });
}

// A fixed seed keeps the suite repeatable; PROPERTY_SEED explores other cases.
fc.configureGlobal({
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: cases(200),
  ...(scale !== 1 && { reporter: reportCount }),
});
