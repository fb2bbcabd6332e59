import { isIP } from "node:net";
import { type Expression, literalOf, programArgument } from "@switchyard/expression";
import { type ContainerPlan, type Converter, Setting, type VolumePlan } from "../plan.ts";
import type { Scalar } from "../schema/common.ts";
import type { ContainerDocument, VolumeDocument } from "../schema/parts.ts";
import { compilePod } from "./pod.ts";
import { cannotChoose } from "./references.ts";
import {
  ABSOLUTE_PATH,
  ANY_TEXT,
  fixed,
  matching,
  oneOf,
  open,
  PATH,
  SIZE,
  SOME_TEXT,
  STORED_NAME,
  wholeNumber,
} from "./settings.ts";
import type { Site } from "./site.ts";
import { compileText, originAt } from "./text.ts";

const IMAGE = matching("an image's name, such as alpine:3", /^\w[\w./:@-]*$(?<![:@/])/);
/** With no "/", it cannot turn what stands before it into a registry's host and port. */
const TAG_OR_DIGEST = /^[\w.:-]*$/;
const OBJECT_NAME = matching("the name of a Kubernetes object", /^[a-z0-9][a-z0-9.-]{0,252}$/);

const ID: Converter<number> = {
  expects: 'a numeric id, or "root"',
  parse: (text) => (text === "root" ? 0 : wholeNumber(0).parse(text)),
};
const CPU: Converter<number> = {
  expects: "a number of cores, such as 2, 0.5 or 250m",
  parse(text) {
    const [, amount, milli] = /^(\d*\.?\d{1,9})(m?)$/.exec(text.slice(0, 32)) ?? [];
    return Math.round(Number(amount) * (milli ? 1 : 1000)) || undefined;
  },
};
const MODE: Converter<number> = {
  expects: "an octal mode, such as 0644",
  parse: (text) => (/^(?:0o?)?[0-7]{3}$/.test(text) ? Number.parseInt(text.slice(-3), 8) : undefined),
};
const ADDRESS: Converter<string> = { expects: "an IP address", parse: (text) => (isIP(text) ? text : undefined) };
const HOST_ENTRY: Converter<{ name: string; address: string }> = {
  expects: "NAME:ADDRESS",
  parse(text) {
    const [, name, address = ""] = /^([a-z0-9.-]+)[:=](.+)$/.exec(text) ?? [];
    return name && isIP(address) ? { name, address } : undefined;
  },
};
const PULL = oneOf(["always", "never", "if-not-exists"], {
  ifnotpresent: "if-not-exists",
  "if-not-present": "if-not-exists",
});

export function compileContainer(document: ContainerDocument | undefined, site: Site): ContainerPlan {
  if (document === undefined) return {};
  if (typeof document === "string") return { image: compileImage(document, site) };
  const why = "steps share the backend's network";
  site.ignore(document, { network: why, "network-mode": why });
  const list = <T>(
    key: "entrypoint" | "args" | "dns" | "extra-hosts",
    compile: (value: Scalar, at: Site) => T | undefined,
  ): T[] | undefined =>
    document[key] === undefined ? undefined : site.in(key).each<Scalar, T>(document[key], compile);
  const entrypoint = list("entrypoint", (value, at) => fixed(value, at, ANY_TEXT));
  const args = list("args", (value, at) => open(value, at, ANY_TEXT));
  checkCodeArgument(entrypoint ?? [], args ?? [], site.in("args"));
  return {
    image: document.image === undefined ? undefined : compileImage(document.image, site.in("image")),
    entrypoint,
    args,
    pull: fixed(document.pull, site.in("pull"), PULL),
    user: fixed(document.user, site.in("user"), ID),
    group: fixed(document.group, site.in("group"), ID),
    workdir: open(document.workdir, site.in("workdir"), PATH),
    privileged: document.privileged,
    kubernetes: document.kubernetes && compilePod(document.kubernetes, site.in("kubernetes")),
    cpuMillis: fixed(document.cpu, site.in("cpu"), CPU),
    memoryBytes: fixed(document.memory, site.in("memory"), SIZE),
    shmBytes: fixed(document["shm-size"], site.in("shm-size"), SIZE),
    dns: list("dns", (value, at) => fixed(value, at, ADDRESS)),
    extraHosts: list("extra-hosts", (value, at) => fixed(value, at, HOST_ENTRY)),
    mounts: document.volumes && site.in("volumes").each(document.volumes, compileMount),
    registry: document.credentials && compileLogin(document.credentials, site.in("credentials")),
    connector: fixed(document.connector, site.in("connector"), STORED_NAME),
  };
}

function compileImage(value: Scalar, site: Site): Setting<string> {
  const text = compileText(value, site);
  const literal = literalOf(text.template);
  if (literal !== undefined && !IMAGE.parse(literal)) {
    const hint = literal.includes("${") ? "; an expression is written ${{ … }}" : "";
    site.warn(`"${literal}" is not an image's name, so the step will fail${hint}`);
  }
  const skeleton = text.template.map((part) => (typeof part === "string" ? part : "x"));
  const [lastSlash, firstOutside] = [
    skeleton.findLastIndex((part) => part.includes("/")),
    text.template.findIndex((part) => typeof part !== "string" && ["outside", "secret"].includes(originAt(part, site))),
  ];
  const isInTag = lastSlash < firstOutside && /[:@][\w.-]*$/.test(skeleton.slice(0, firstOutside).join(""));
  const outside = text.template[firstOutside] as Expression | undefined;
  if (outside && !isInTag)
    site.error(`${cannotChoose("an image")}, or let it choose only the tag`, { offset: outside.at });
  else if (text.origin === "secret") site.warn("a secret cannot be part of an image's name, so the step will fail");
  return new Setting("image", text, IMAGE, { outsideText: TAG_OR_DIGEST });
}

function checkCodeArgument(entrypoint: Setting<string>[], args: Setting<string>[], site: Site): void {
  // The image's own entrypoint may well be a shell.
  const lead = entrypoint.length > 0 ? entrypoint.map(({ text }) => literalOf(text.template) ?? "") : ["sh"];
  const program = programArgument([...lead, ...args.map(({ text }) => literalOf(text.template) ?? "")]);
  const index = (program?.index ?? -1) - lead.length;
  if (args[index]?.text.origin === "outside") {
    site.in(index).error('this argument could be run as code; pass the value in "env" and read the variable');
  }
}

function compileLogin(login: { username?: Scalar; password?: Scalar }, site: Site): ContainerPlan["registry"] {
  const part = (key: "username" | "password"): Setting<string> => {
    if (login[key] === undefined) site.missing(`"credentials" needs a "${key}"`);
    return new Setting(key, compileText(login[key] ?? "", site.in(key)), SOME_TEXT, { maySecret: true });
  };
  return { username: part("username"), password: part("password") };
}

function compileMount(
  mount: string | { source?: string; target?: Scalar },
  site: Site,
): { volume: VolumePlan; target: Setting<string> } | undefined {
  const isShort = typeof mount === "string";
  const [source, path] = isShort ? mount.split(/:(.*)/s) : [mount.source, mount.target];
  if (source === undefined || path === undefined)
    return site.missing('a mount is "NAME:/path", or has "source" and "target"');
  const target = fixed(path, isShort ? site : site.in("target"), ABSOLUTE_PATH);
  const { stage } = site.around;
  if (stage && !stage.volumes.has(source)) {
    const hint = site.hint(source, stage.volumes.keys()) || '; declare it under the stage\'s "volumes"';
    return site.in(...(isShort ? [] : ["source"])).error(`unknown volume "${source}"${hint}`);
  }
  const volume = stage?.volumes.get(source);
  return volume && target && { volume, target };
}

const VOLUME_KEYS = {
  temp: ["limit", "medium"],
  bind: ["path"],
  claim: ["name"],
  config: ["name", "mode", "optional"],
};

export function compileVolume(
  { name, uses = "temp", with: options = {} }: VolumeDocument,
  site: Site,
): VolumePlan | undefined {
  if (name === undefined) return site.missing('a volume needs a "name"');
  const at = site.in("with");
  for (const key of Object.keys(options).filter((each) => !VOLUME_KEYS[uses].includes(each))) {
    at.in(key).error(`a ${uses} volume has no "${key}"${site.hint(key, VOLUME_KEYS[uses])}`, { atKey: true });
  }
  if (uses === "temp") {
    return {
      kind: uses,
      name,
      inMemory: options.medium === "memory",
      limitBytes: fixed(options.limit, at.in("limit"), SIZE),
    };
  }
  const key = uses === "bind" ? "path" : "name";
  const source = fixed(options[key], at.in(key), uses === "bind" ? ABSOLUTE_PATH : OBJECT_NAME);
  if (!source) return at.missing(`a ${uses} volume needs "with.${key}"`);
  if (uses === "bind") return { kind: uses, name, path: source };
  if (uses === "claim") return { kind: uses, name, claim: source };
  return {
    kind: uses,
    name,
    configMap: source,
    mode: fixed(options.mode, at.in("mode"), MODE),
    optional: options.optional ?? false,
  };
}
