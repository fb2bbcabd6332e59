import { isJsonObject, type Json, type JsonObject } from "@switchyard/values";

const NATIVE_KEYS = ["pipeline", "agent", "agents", "template", "jobs"];

export const hasNativeKey = (document: JsonObject): boolean => NATIVE_KEYS.some((key) => key in document);

export const holdsContainers = (steps: Json | undefined): boolean =>
  typeof steps === "object" &&
  Object.values(steps ?? {}).some((step) => isJsonObject(step) && ("image" in step || "commands" in step));

/** A native file with a slip in it, such as `steps` that lost its indentation, does not pass. */
export const hasOwnSteps = (document: JsonObject): boolean =>
  holdsContainers(document.steps) && !hasNativeKey(document);
