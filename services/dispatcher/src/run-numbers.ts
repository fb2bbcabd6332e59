import type { Bus } from "@switchyard/bus";
import { Lines } from "./lines.ts";

interface Batch {
  count: number;
  first: Promise<number>;
}

/** Numbers runs. Those that arrive while a write is under way share the next one, so a flood does not queue here. */
export class RunNumbers {
  private readonly waiting = new Map<string, Batch>();
  private readonly writes = new Lines();

  constructor(private readonly runs: Bus["runs"]) {}

  async next(pipeline: string): Promise<number> {
    const batch = this.waiting.get(pipeline) ?? this.open(pipeline);
    const offset = batch.count;
    batch.count += 1;
    return (await batch.first) + offset;
  }

  private open(pipeline: string): Batch {
    const take = (): Promise<number> => {
      this.waiting.delete(pipeline);
      return this.runs.takeNumbers(pipeline, batch.count);
    };
    const batch: Batch = { count: 0, first: this.writes.run(pipeline, take) };
    this.waiting.set(pipeline, batch);
    return batch;
  }
}
