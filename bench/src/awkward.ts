/** Each gives a text of nearly this many bytes. */
export type Shape = (bytes: number) => string;

const ROOM_AROUND = 1000;

function filled(bytes: number, piece: string | ((index: number) => string)): string {
  const room = bytes - ROOM_AROUND;
  if (typeof piece === "string") return piece.repeat(Math.max(1, room / piece.length));
  let text = piece(0);
  for (let index = 1; text.length + piece(index).length < room; index++) text += piece(index);
  return text;
}

const pipeline = (steps: string, more = ""): string => `pipeline:\n${more}  stages:\n  - steps:\n${steps}`;
const script = (text: string): string => pipeline(`    - run: |\n        ${text}\n`);
const woodpecker = (more: string): string => `steps:\n- name: a\n  image: b\n${more}`;
const event = (value: string): string => `{"event":"cost_spike","value":${value}}`;
const upTo = (count: number): number[] => [...Array(count).keys()];
const MATRIX = `{a: [${upTo(128)}], b: [${upTo(128)}], exclude: [${upTo(127).map((index) => `{b: ${index}}`)}]}`;

export const PIPELINE_SHAPES: Record<string, Shape> = {
  "long steps": (bytes) => pipeline(filled(bytes, (index) => `    - run: echo ${index} ${"x".repeat(1100)}\n`)),
  variables: (bytes) => pipeline("    - a\n", `  env:\n${filled(bytes, (index) => `    KEY_${index}: value\n`)}`),
  "tiny values": (bytes) => `a: [${filled(bytes, "1,")}]`,
  "open brackets": (bytes) => filled(bytes, "["),
  "stray brackets": (bytes) => filled(bytes, "]"),
  "repeated keys": (bytes) => filled(bytes, "some-long-key: 1\n"),
  "values of the wrong kind": (bytes) =>
    pipeline(`    - run: {container: {image: a, args: [${filled(bytes, "{},".padEnd(17))}]}}\n`),
  aliases: (bytes) => `a: &a [${"[],".repeat(100)}]\npipeline: {stages: [${filled(bytes, "*a,".padEnd(17))}]}`,
  expressions: (bytes) => script(`${filled(bytes, "echo <+trigger.a> | ")}cat`),
  "regular expressions": (bytes) =>
    script(`echo ${filled(bytes, (index) => `<+trigger.a.matches('(a{30}){30}${index}')> `)}`),
  matrices: (bytes) =>
    pipeline(filled(bytes, `    - {run: a, strategy: {matrix: ${MATRIX}}}`.padEnd(9000).concat("\n"))),
  "Woodpecker commands": (bytes) => woodpecker(`  commands:\n${filled(bytes, "  - echo ${CI_REPO}\n")}`),
  "Woodpecker variables": (bytes) =>
    woodpecker(`  environment:\n${filled(bytes, (index) => `    KEY_${index}: value\n`)}`),
};

export const BODY_SHAPES: Record<string, Shape> = {
  "one text": (bytes) => event(`"${filled(bytes, "x")}"`),
  "open brackets": (bytes) => event(filled(bytes, "[")),
  "empty maps": (bytes) => event(`[${filled(bytes, "{},")}0]`),
  "as many empty maps as are allowed": (bytes) => event(`[${filled(bytes, "{},".padEnd(17))}0]`),
  "as many spelt numbers as are allowed": (bytes) => event(`[${filled(bytes, "1.0,".padEnd(65))}0]`),
  nulls: (bytes) => event(`[${filled(bytes, "null,")}0]`),
};
