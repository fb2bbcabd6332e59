import { createInterface } from "node:readline";
import { type StepContainer, TransientError } from "@switchyard/bus";
import { z } from "zod";
import { type StepControl, StepFailure } from "../backend.ts";
import { registryOf } from "../containers/names.ts";
import { type Engine, EngineRefusal, unreachable } from "./engine.ts";

const progressSchema = z.object({ error: z.string().optional() });

export interface WantedImage extends Pick<StepContainer, "pull" | "registry"> {
  image: string;
  /** Such as `linux/arm64`. */
  platform?: string;
}

/** Calls `create`, pulling the image as its policy says. Gives up quietly when the step is stopped. */
export async function withImage(
  engine: Engine,
  wanted: WantedImage,
  control: StepControl,
  create: () => Promise<void>,
): Promise<void> {
  if (wanted.pull !== "always") {
    try {
      return await create();
    } catch (error) {
      if (!(error instanceof EngineRefusal)) throw error;
      // A malformed name is a bad request, as much else is; the pull's answer tells them apart.
      if (error.status !== 404 && !/reference format/.test(error.detail)) throw error;
      if (wanted.pull === "never") throw pullFailure(wanted, "it is not on this engine, and its pull policy is never");
    }
  }
  await control.waiting(`pulling image "${wanted.image}"`);
  await pull(engine, wanted, control);
  if (!control.stop.aborted) await create();
}

async function pull(engine: Engine, wanted: WantedImage, { stop, leave }: StepControl): Promise<void> {
  const { image, platform, registry } = wanted;
  // Without a tag, the engine would pull every one.
  const tag = /[:@][^/]*$/.test(image) ? undefined : "latest";
  const login = JSON.stringify(registry ? { ...registry, serveraddress: registryOf(image) } : {});
  const headers = {
    "x-registry-auth": Buffer.from(login).toString("base64").replaceAll("+", "-").replaceAll("/", "_"),
  };
  const request = new AbortController();
  const abort = (): void => request.abort();
  for (const signal of [stop, leave]) signal.addEventListener("abort", abort);
  try {
    const options = { query: { fromImage: image, tag, platform }, headers, signal: request.signal };
    for await (const line of createInterface({ input: await engine.stream("POST", "/images/create", options) })) {
      const { error } = progressSchema.parse(JSON.parse(line || "{}"));
      if (error) throw new EngineRefusal(500, error);
    }
  } catch (error) {
    if (error instanceof EngineRefusal) throw pullFailure(wanted, error.detail);
    if (!stop.aborted) throw error instanceof TransientError ? error : unreachable(error);
  } finally {
    for (const signal of [stop, leave]) signal.removeEventListener("abort", abort);
    abort();
  }
}

const pullFailure = ({ image }: WantedImage, detail: string): StepFailure =>
  new StepFailure(`cannot pull the image ${image}: ${detail}`, "delegate-provisioning");
