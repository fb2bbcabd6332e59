import {
  assembleScript,
  EvaluationError,
  type Expression,
  evaluate,
  evaluateTemplate,
  expressionsIn,
  isTruthy,
  isWithin,
  Lazy,
  memberOf,
  type Origin,
  originOf,
  pathOf,
  plain,
  referencesIn,
  renderTemplate,
  type Scope,
  type ScriptPart,
  type Shell,
  toText,
  type Value,
  widestOrigin,
} from "@switchyard/expression";
import { isName, type Json, NAME_RULE, stringifyJson } from "@switchyard/values";
import { unsafeInScript } from "../compile/script.ts";
import { fitInput, isLimited, namesCredential } from "../inputs.ts";
import { allEnv, findEnv, originOfReference } from "../origins.ts";
import { type Bindings, type Condition, type Data, type Input, type ScriptPlan, Setting, type Text } from "../plan.ts";
import { eventRoot, givenInputs } from "./event-roots.ts";
import { visibleText } from "./prose.ts";
import type { World } from "./world.ts";

const MOST_VALUES_SHOWN = 5;

/** A part of a plan with the value of each setting in its place. */
export type Resolved<T> =
  T extends Setting<infer Value> ? Value : T extends object ? { [Key in keyof T]: Resolved<T[Key]> } : T;

export interface Variable {
  name: string;
  value: string;
  secret: boolean;
}

/** Gives a plan's expressions their values at one place in one run. Every method throws `EvaluationError`. */
export class Renderer {
  // Without these, variables that each read several others would take exponential time.
  private readonly values = new Map<Text | Input, { value: Json; secret: boolean }>();
  private readonly origins = new Map<Text, Origin>();
  private readonly inputsUnderWay = new Set<Input>();

  constructor(private readonly world: World) {}

  text(text: Text): string {
    const render = (): string =>
      renderTemplate(
        text.template.map((part) => (typeof part === "string" ? part : this.part(part, text.bindings))),
        this.scope(text.bindings),
      );
    return toText(this.remembered(text, render));
  }

  /** For an agent to read: what the file did not write loses all that a person would not have seen. */
  prose({ template, bindings }: Text): string {
    const render = (part: Expression): string => {
      const value = this.part(part, bindings);
      return this.originOf(part, bindings) === "file" ? value : visibleText(value);
    };
    return template.map((part) => (typeof part === "string" ? part : render(part))).join("");
  }

  data(data: Data): Json {
    if (data.kind === "constant") return data.value;
    if (data.kind === "list") return data.items.map((item) => this.data(item));
    if (data.kind === "map") return Object.fromEntries(data.entries.map(([key, item]) => [key, this.data(item)]));
    return data.origin === "secret"
      ? this.text(data.text)
      : evaluateTemplate(data.text.template, this.scope(data.text.bindings));
  }

  /** For a value that will be stored or shown. */
  withoutSecrets<T>(what: string, render: () => T): T {
    const { value, secret } = this.world.exposure.watch(render);
    if (secret) throw new EvaluationError(`a secret cannot be part of "${what}", which others can read`);
    return value;
  }

  holds({ expression, bindings }: Condition): boolean {
    return isTruthy(evaluate(expression, this.scope(bindings)));
  }

  /** For a reason: the values that a condition reads, such as ` (trigger.branch is "dev")`. Never a secret. */
  valuesRead({ expression, bindings }: Condition): string {
    const shown = referencesIn(expression)
      .filter((reference) => !reference.isOpen && originOfReference(reference, bindings) !== "secret")
      .slice(0, MOST_VALUES_SHOWN)
      .flatMap((reference) => {
        const name = [reference.root, ...reference.keys].join(".");
        try {
          const value = this.withoutSecrets(name, () => evaluate(pathOf(reference), this.scope(bindings)));
          return [`${name} is ${value === null ? "absent" : stringifyJson(value).slice(0, 100)}`];
        } catch (error) {
          if (error instanceof EvaluationError) return [];
          throw error;
        }
      });
    return shown.length > 0 ? ` (${[...new Set(shown)].join(", ")})` : "";
  }

  setting<T>({ name, text, converter, options }: Setting<T>): T {
    const rendered = options.maySecret ? this.text(text) : this.withoutSecrets(name, () => this.text(text));
    const { outsideText } = options;
    const staysInPlace = (part: Expression): boolean =>
      !outsideText ||
      this.originOf(part, text.bindings) !== "outside" ||
      outsideText.test(this.part(part, text.bindings));
    const value = expressionsIn(text.template).every(staysInPlace) ? converter.parse(rendered) : undefined;
    if (value !== undefined) return value;
    const found = options.maySecret ? "" : `, but is ${JSON.stringify(rendered.slice(0, 100))}`;
    throw new EvaluationError(`"${name}" must be ${converter.expects}${found}`);
  }

  resolve<T>(part: T): Resolved<T> {
    const walk = (value: unknown): unknown => {
      if (value instanceof Setting) return this.setting(value);
      if (Array.isArray(value)) return value.map(walk);
      if (typeof value !== "object" || value === null) return value;
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, walk(item)]));
    };
    return walk(part) as Resolved<T>;
  }

  /** What the file wrote is inlined. Any other value goes into one of `variables`, which the script refers to. */
  script({ shell, text }: ScriptPlan): { shell: Shell; text: string; variables: Variable[] } {
    const variables = new Map<string, Variable>();
    const parts = text.template.map((part): ScriptPart => {
      if (typeof part === "string") return part;
      const { value, secret } = this.world.exposure.watch(() => this.part(part, text.bindings));
      if (!secret && this.originOf(part, text.bindings) === "file") return value;
      const variable = variables.get(value) ?? { name: `SWITCHYARD_VALUE_${variables.size + 1}`, value, secret };
      variable.secret ||= secret;
      variables.set(value, variable);
      return { variable: variable.name };
    });
    const script = assembleScript(parts, shell);
    const [unsafe] = script.unsafe;
    if (unsafe) throw new EvaluationError(unsafeInScript(unsafe.place, shell));
    return { shell, text: script.text, variables: [...variables.values()] };
  }

  /** An input's value, checked against its type and limits. For a secret or a connector, that is its name. */
  input(input: Input): Json {
    if (this.inputsUnderWay.has(input)) return null;
    this.inputsUnderWay.add(input);
    try {
      return this.remembered(input, () => this.chooseInput(input));
    } finally {
      this.inputsUnderWay.delete(input);
    }
  }

  private chooseInput(input: Input): Json {
    const value = this.given(input) ?? (input.written ? this.data(input.written) : null);
    if (value === null && input.required)
      throw new EvaluationError(`input "${input.name}" is required, and has no value`);
    const isAbsent = value === null || (value === "" && !input.required && this.given(input) === null);
    if (isAbsent) return input.type === "string" ? value : null;
    if (this.holdsSecretItself(input)) return value;
    const fitted = fitInput(input, value);
    if ("problem" in fitted) throw new EvaluationError(fitted.problem);
    return fitted.value;
  }

  private given(input: Input): Json {
    const { event } = this.world;
    const mayChoose = !namesCredential(input) || isLimited(input) || (event.manual !== undefined && !input.written);
    return input.isOpen && mayChoose ? plain(memberOf(givenInputs(event), input.name)) : null;
  }

  private holdsSecretItself(input: Input): boolean {
    return input.type === "secret" && input.written?.origin === "secret" && this.given(input) === null;
  }

  private part(expression: Expression, bindings: Bindings): string {
    const { exposure } = this.world;
    const { value, secret } = exposure.watch(() => toText(evaluate(expression, this.scope(bindings))));
    // What was made from a secret, such as its upper-case form, is hidden too.
    return secret && !isWithin(this.originOf(expression, bindings), "limited") ? exposure.note(value) : value;
  }

  private remembered(key: Text | Input, work: () => Json): Json {
    const result = this.values.get(key) ?? this.world.exposure.watch(work);
    this.values.set(key, result);
    if (result.secret) this.world.exposure.repeat();
    return result.value;
  }

  private originOf(expression: Expression, bindings: Bindings): Origin {
    const text = (each: Text): Origin => {
      if (each.isPreset) return each.origin;
      const origin =
        this.origins.get(each) ??
        widestOrigin(expressionsIn(each.template).map((part) => this.originOf(part, each.bindings)));
      this.origins.set(each, origin);
      return origin;
    };
    const input = (each: Input): Origin => {
      const { written } = each;
      const isPlain =
        written?.kind === "text"
          ? !each.isOpen && text(written.text) === "file"
          : (written?.origin ?? "file") === "file";
      return isPlain && each.type !== "secret" && this.given(each) === null ? "file" : each.origin;
    };
    return originOf(expression, (reference) => originOfReference(reference, bindings, { input, text }));
  }

  private scope(bindings: Bindings): Scope {
    const { world } = this;
    const fallback = (field: string): Json => {
      const input = world.plan.inputs.find(({ name }) => name === field);
      return input && input.origin !== "secret" ? this.input(input) : null;
    };
    const root = (name: string): Value | undefined => {
      if (name === "inputs") return this.inputs(bindings.inputs);
      if (name === "secrets") return this.secrets("");
      if (name === "env") return this.env(bindings);
      if (name === "tools") return null;
      const own = eventRoot(name, world.event, fallback);
      return own === undefined ? world.root(name, bindings.loops.length) : own;
    };
    return { root, call: (name) => world.call?.(name) };
  }

  inputs(inputs: ReadonlyMap<string, Input>): Lazy {
    const member = (name: string): Value => {
      const input = inputs.get(name);
      const value = input ? this.input(input) : null;
      if (!input || value === null || this.holdsSecretItself(input)) return value;
      if (input.type === "secret") return this.secret(toText(value));
      return input.type === "connector" ? this.connector(toText(value), input) : value;
    };
    return new Lazy(member, () => Object.fromEntries([...inputs].map(([name, input]) => [name, this.input(input)])));
  }

  private secrets(scope: string): Lazy {
    const member = (name: string): Value =>
      !scope && (name === "account" || name === "org") ? this.secrets(`${name}.`) : this.secret(scope + name);
    return new Lazy(member, () => this.secret(scope.slice(0, -1)));
  }

  private secret(name: string): string {
    if (!isName(name)) throw new EvaluationError(`a secret's name must be ${NAME_RULE}`);
    return this.world.exposure.note(this.world.secret(name));
  }

  private connector(name: string, { connectorTypes }: Input): Lazy {
    const member = (field: string): Value => {
      if (field === "id" || field === "name") return name;
      const { open, hidden } = this.world.connector(name);
      if (connectorTypes && !connectorTypes.includes(open.type ?? "")) {
        throw new EvaluationError(`the connector "${name}" is not of type ${connectorTypes.join(" or ")}`);
      }
      const secret = memberOf(hidden, field);
      return typeof secret === "string" ? this.world.exposure.note(secret) : memberOf(open, field);
    };
    return new Lazy(member, () => name);
  }

  private env(bindings: Bindings): Lazy {
    const member = (name: string): Value => {
      const text = findEnv(bindings.env, name);
      return text ? this.text(text) : (this.world.builtIn?.(name) ?? null);
    };
    return new Lazy(member, () =>
      Object.fromEntries([...allEnv(bindings.env)].map(([name, text]) => [name, this.text(text)])),
    );
  }
}
