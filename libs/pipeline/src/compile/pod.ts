import { toText } from "@switchyard/expression";
import { type JsonObject, stringifyJson } from "@switchyard/values";
import type { Scalar } from "../schema/common.ts";
import type { PodDocument } from "../schema/pod.ts";
import type { Site } from "./site.ts";
import { compileData } from "./text.ts";

type Texts = Record<string, string>;

export type PodPlan = Pick<PodDocument, "serviceAccountName" | "runtimeClassName" | "hostUsers" | "securityContext"> & {
  resources?: { requests?: Texts; limits?: Texts };
  nodeSelector?: Texts;
  labels?: Texts;
  annotations?: Texts;
  tolerations?: (Omit<NonNullable<PodDocument["tolerations"]>[number], "value"> & { value?: string })[];
  affinity?: Record<string, Record<string, unknown>>;
  secrets?: { name: string; key?: string; env?: string; file?: string }[];
};

const QUANTITY = /^\d+(?:\.\d+)?(?:[mkMGT]|[KMGT]i)?$/;

const asTexts = (values: Record<string, Scalar> | undefined): Texts | undefined =>
  values && Object.fromEntries(Object.entries(values).map(([key, value]) => [key, toText(value)]));

export function compilePod(document: PodDocument, site: Site): PodPlan {
  if (compileData(document as JsonObject, site).kind !== "constant")
    site.error(`"${site.key}" takes no expressions`, { atKey: true });
  const { resources, nodeSelector, labels, annotations, tolerations, affinity, secrets, ...plain } = document;
  const amounts = (kind: "requests" | "limits"): Texts | undefined => {
    const written = asTexts(resources?.[kind]);
    for (const [name] of Object.entries(written ?? {}).filter(([, amount]) => !QUANTITY.test(amount)))
      site.in("resources", kind, name).error(`"${name}" must be a Kubernetes quantity, such as 500m or 1Gi`);
    return written;
  };
  return {
    ...plain,
    resources: resources && { requests: amounts("requests"), limits: amounts("limits") },
    nodeSelector: asTexts(nodeSelector),
    labels: asTexts(labels),
    annotations: asTexts(annotations),
    tolerations: tolerations?.map(({ value, ...rest }) => ({
      ...rest,
      value: value === undefined ? value : toText(value),
    })),
    affinity: affinity && JSON.parse(stringifyJson(affinity)),
    secrets:
      secrets &&
      site.in("secrets").each(secrets, ({ name, key, target }, at) => {
        if (name === undefined) return at.missing('a secret needs a "name"');
        if (target?.env !== undefined && key === undefined) at.missing('a secret for one variable needs a "key"');
        if (target?.file?.startsWith("/") === false) at.in("target", "file").error('"file" must be an absolute path');
        return { name, key, ...target };
      }),
  };
}
