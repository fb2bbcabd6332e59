import type { DocumentView } from "@switchyard/api";
import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { useLocation } from "wouter";
import { path, post } from "../api/client.ts";
import { Action, type Values } from "../ui/action.tsx";
import { Field } from "../ui/field.tsx";
import { choicesOf } from "../ui/filters.tsx";
import { asText } from "../ui/format.ts";

type Input = NonNullable<DocumentView["inputs"]>[number];

// The server takes every type in its text form.
const HINTS: Record<string, string> = {
  number: "A number",
  duration: "Such as 90s or 1h30m",
  array: "A JSON list",
  object: "A JSON map",
  secret: "The name of a secret",
  connector: "The name of a connector",
};

const defaultOf = (input: Input): string | undefined =>
  input.default === undefined ? undefined : asText(input.default);

function InputField({ of }: { of: Input }): ReactNode {
  const { name, type, description, required, pattern } = of;
  const isStructured = type === "array" || type === "object";
  const allowed = type === "boolean" ? ["true", "false"] : of.enum?.map(asText);
  const hints = [
    description,
    HINTS[type],
    pattern && `Must match ${pattern}`,
    isStructured && allowed && `Of: ${allowed.join(", ")}`,
  ];
  const choices =
    allowed && !isStructured
      ? { ...(of.default === undefined && { "": of.hasDefault ? "The default" : "Not set" }), ...choicesOf(allowed) }
      : undefined;
  return (
    <Field
      name={name}
      label={name}
      type={isStructured ? "lines" : "text"}
      hint={hints.filter(Boolean).join(" · ")}
      required={required && !of.hasDefault}
      defaultValue={defaultOf(of) ?? ""}
      choices={choices}
    />
  );
}

export function StartButton({ pipeline: { name, inputs = [] } }: { pipeline: DocumentView }): ReactNode {
  const [, navigate] = useLocation();
  async function start(values: Values): Promise<void> {
    const changed = inputs.filter((input) => values[input.name] !== defaultOf(input));
    const given = Object.fromEntries(changed.map((input) => [input.name, values[input.name]]));
    const { id } = await post<{ id: string }>(path`/pipelines/${name}/runs`, { inputs: given });
    navigate(path`/runs/${id}`);
  }
  return (
    <Action needs="operator" label="Start" icon={Play} look="primary" title={`Start ${name}`} perform={start}>
      {inputs.length === 0 && <p>It takes no inputs.</p>}
      {inputs.map((input) => (
        <InputField key={input.name} of={input} />
      ))}
    </Action>
  );
}
