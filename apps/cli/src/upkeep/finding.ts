import { messageOf } from "@switchyard/values";

export interface Finding {
  check: string;
  status: "ok" | "warning" | "failed";
  /** What was seen and, unless all is well, what to do. */
  detail: string;
}

export const finding = (check: string, status: Finding["status"], detail: string): Finding => ({
  check,
  status,
  detail,
});

/** A check that cannot be made has failed, and the others go on. */
export const attempt = (check: string, run: () => Promise<Finding[]>): Promise<Finding[]> =>
  run().catch((error) => [finding(check, "failed", messageOf(error))]);
