import { toText } from "@switchyard/expression";
import type { FailureAction, FailureRule } from "../plan.ts";
import { HARNESS_CD, needsHarness } from "../schema/common.ts";
import { type ActionDocument, type OnFailureDocument, PLAIN_ACTIONS } from "../schema/parts.ts";
import { DURATION, fixed, wholeNumber } from "./settings.ts";
import type { Site } from "./site.ts";

const DEFAULT_RETRIES = 3;
const MOST_RETRIES = 100;
const FAIL: FailureAction = { kind: "fail" };

export function compileOnFailure(document: OnFailureDocument | undefined, site: Site): FailureRule[] {
  return site.each(document, (rule, at): FailureRule => {
    if (rule.action === undefined) at.missing('"on-failure" needs an "action"');
    const exitCodes = at
      .in("exitcode")
      .each(
        rule.exitcode,
        (code, place) =>
          wholeNumber(1, 255).parse(toText(code)) ?? place.error("an exit code is a whole number from 1 to 255"),
      );
    const errors = rule.errors === undefined && exitCodes.length === 0 ? ["all"] : [rule.errors ?? []].flat();
    return { errors, exitCodes, action: compileAction(rule.action, at.in("action")) };
  });
}

function compileAction(written: ActionDocument | undefined, site: Site): FailureAction {
  if (written === undefined) return FAIL;
  if (written === "retry" || written === "manual-intervention") return compileAction({ [written]: {} }, site);
  if (typeof written === "string") {
    const kind = PLAIN_ACTIONS.find((name) => name === written);
    if (!kind) site.error(`"${written}" is not supported: ${needsHarness(HARNESS_CD)}`);
    return kind ? { kind } : FAIL;
  }
  const chosen = Object.values(written).filter(Boolean).length;
  if (chosen > 1) site.error("give one action, not several");
  if (chosen === 0) site.missing("name an action, such as ignore or retry");
  const { retry, "manual-intervention": manual } = written;
  if (retry) {
    const at = site.in("retry");
    return {
      kind: "retry",
      attempts: fixed(retry.attempts, at.in("attempts"), wholeNumber(0, MOST_RETRIES)) ?? DEFAULT_RETRIES,
      intervals: at.in("interval").each(retry.interval, (interval, place) => fixed(interval, place, DURATION)),
      next: compileAction(retry["failure-action"], at.in("failure-action")),
    };
  }
  if (manual) {
    const at = site.in("manual-intervention");
    return {
      kind: "manual-intervention",
      timeout: fixed(manual.timeout, at.in("timeout"), DURATION),
      next: compileAction(manual["timeout-action"], at.in("timeout-action")),
    };
  }
  return { kind: PLAIN_ACTIONS.find((name) => written[name]) ?? "fail" };
}
