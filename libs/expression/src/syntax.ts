import type { Json } from "@switchyard/values";

/** `at` is the node's offset in the text it was parsed from. */
export type Expression = { at: number } & (
  | { kind: "literal"; value: Json }
  | { kind: "text"; template: Template }
  | { kind: "list"; items: Expression[] }
  | { kind: "root"; name: string }
  | { kind: "member"; of: Expression; key: Expression }
  /** `list.*`: later members apply to each item. */
  | { kind: "each"; of: Expression }
  | { kind: "call"; name: string; args: Expression[] }
  | { kind: "method"; of: Expression; name: string; args: Expression[] }
  | { kind: "not"; of: Expression }
  | { kind: "logic"; operator: "&&" | "||"; left: Expression; right: Expression }
  | { kind: "binary"; operator: string; left: Expression; right: Expression }
  | { kind: "choice"; test: Expression; yes: Expression; no: Expression }
);

/** Literal text and expressions, in order. */
export type Template = (string | Expression)[];

export interface SyntaxProblem {
  at: number;
  message: string;
  severity: "error" | "warning";
}

/** An expression that cannot be evaluated. The message holds no value, as a value may be secret. */
export class EvaluationError extends Error {}

export const expressionsIn = (template: Template): Expression[] => template.filter((part) => typeof part !== "string");

/** The text of a template that has no expression. */
export const literalOf = (template: Template): string | undefined =>
  template.every((part) => typeof part === "string") ? template.join("") : undefined;

export function childrenOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case "literal":
    case "root":
      return [];
    case "text":
      return expressionsIn(expression.template);
    case "list":
      return expression.items;
    case "member":
      return [expression.of, expression.key];
    case "each":
    case "not":
      return [expression.of];
    case "call":
      return expression.args;
    case "method":
      return [expression.of, ...expression.args];
    case "logic":
    case "binary":
      return [expression.left, expression.right];
    case "choice":
      return [expression.test, expression.yes, expression.no];
  }
}
