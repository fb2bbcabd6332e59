import { type Origin, type Reference, widestOrigin } from "@switchyard/expression";
import type { Bindings, EnvLayer, Input, Text } from "./plan.ts";

/** Names, ids and numbers that hold no character that a script could misread. */
const SERVER_MADE_FIELDS = ["identifier", "name", "executionId", "sequenceId", "startTs"];
const OPEN_CONNECTOR_FIELDS = ["id", "name", "type", "url", "username"];

/** A run knows more than validation does: whether an input kept its default. */
export interface Refinement {
  input(input: Input): Origin;
  text(text: Text): Origin;
}

const UNREFINED: Refinement = { input: ({ origin }) => origin, text: ({ origin }) => origin };

export function findEnv(layer: EnvLayer | undefined, name: string): Text | undefined {
  return layer && (layer.variables.get(name) ?? findEnv(layer.outer, name));
}

export function allEnv(layer: EnvLayer | undefined): Map<string, Text> {
  return new Map(layer && [...allEnv(layer.outer), ...layer.variables]);
}

export function originOfReference(reference: Reference, bindings: Bindings, known: Refinement = UNREFINED): Origin {
  const { root, keys, isOpen } = reference;
  const [first, second] = keys;
  switch (root) {
    case "secrets":
      return "secret";
    case "switchyard":
      return first === "url" ? "limited" : "secret";
    case "inputs": {
      const originOfInput = (input: Input): Origin => {
        const readsHidden = second === undefined ? isOpen : !OPEN_CONNECTOR_FIELDS.includes(second);
        return input.type === "connector" && readsHidden ? "secret" : known.input(input);
      };
      const read = first === undefined ? [...bindings.inputs.values()] : [bindings.inputs.get(first)];
      return widestOrigin(read.map((input) => (input ? originOfInput(input) : "file")));
    }
    case "env": {
      const text = first === undefined ? undefined : findEnv(bindings.env, first);
      return text ? known.text(text) : "outside";
    }
    case "matrix":
      return widestOrigin(
        bindings.loops.flatMap(({ variables, others = "file" }) =>
          first === undefined ? [others, ...variables.values()] : [variables.get(first) ?? others],
        ),
      );
    case "pipeline":
      return SERVER_MADE_FIELDS.includes(first ?? "") ? "file" : "outside";
    case "for":
    case "strategy":
    case "account":
    case "org":
    case "project":
      return "file";
    default:
      return "outside";
  }
}
