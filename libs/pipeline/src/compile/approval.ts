import { toText } from "@switchyard/expression";
import type { StepNode } from "../plan.ts";
import { needsHarness } from "../schema/common.ts";
import type { ApprovalDocument } from "../schema/parts.ts";
import { bare } from "./member.ts";
import { ANY_TEXT, DURATION, fixed, open, wholeNumber } from "./settings.ts";
import type { Site } from "./site.ts";

const OPTIONS = ["message", "timeout", "min-approvers", "groups"];

export function compileApproval(document: ApprovalDocument, site: Site, name: string): StepNode {
  const { uses = "harness", with: options = {} } = document;
  const at = site.in("with");
  const option = (key: string): string | undefined => (options[key] === undefined ? undefined : toText(options[key]));
  site.ignore(document, { env: "an approval runs no container" });
  at.ignore(options, { groups: "anyone who may use the API can decide" });
  if (uses === "harness") {
    for (const key of Object.keys(options).filter((each) => !OPTIONS.includes(each))) {
      at.in(key).error(`unknown key "${key}"${site.hint(key, OPTIONS)}`, { atKey: true });
    }
  } else site.in("uses").error(`a "${uses}" approval is not supported: ${needsHarness("Harness's ticket approvals")}`);
  return {
    ...bare(name),
    kind: "step",
    timeout: fixed(option("timeout"), at.in("timeout"), DURATION),
    action: {
      kind: "approval",
      message: open(option("message"), at.in("message"), ANY_TEXT),
      approvers: fixed(option("min-approvers"), at.in("min-approvers"), wholeNumber(1)),
    },
  };
}
