/** Stands in a script's text for a value that must stay data. No script can hold this character itself. */
export const HOLE = "\0";

/** A word of a command, without its quotes. The holes numbered `from` up to `to` are somewhere in it. */
export interface Word {
  text: string;
  from: number;
  to: number;
}

export interface Judgement {
  /** Words that the command would read as code, each with a phrase that says where it stands. */
  code: { word: Word; place: string }[];
  /** The interpreter that takes its program from standard input, if the command is one. */
  runsInput?: string;
  /** Programs of sed or awk. Text can become commands there, but to put a tag into one is too common to refuse. */
  risky: Judgement["code"];
}

const SHELL_FLAG = /^-[a-z]*c[a-z]*$/;
/** By program: the flag that announces code. */
const INTERPRETERS: [RegExp, RegExp][] = [
  [/^(?:(?:a|ba|da|k|z)?sh|\$SHELL)$/, SHELL_FLAG],
  [/^su$/, /^(?:-c|--command)$/],
  [/^python[\d.]*$/, /^-[A-Za-z]*c$/],
  [/^node$/, /^(?:-e|-p|-pe|--eval|--print)$/],
  [/^(?:perl|ruby)$/, /^-[a-z]*[eE]$/],
  [/^(?:pwsh|powershell)$/, /^-c(?:ommand)?$/i],
];
const RUNS_ALL_ARGUMENTS = new Set(["eval", "trap", "alias", "let", "ssh", "watch"]);
const TEXT_PROCESSOR = /^(?:.*\/)?(?:sed|[gmn]?awk)$/;
const RUNS_FIRST_ARGUMENT = new Set([".", "source"]);
const LEADS_A_COMMAND = /^(?:!|\{|if|then|elif|else|while|until|do|time|exec|command|builtin|env|sudo|nohup|xargs)$/;
const TAKES_NAMES = new Set(["declare", "typeset", "local", "export", "readonly", "unset", "read"]);
const ASSIGNMENT = /^[A-Za-z_]\w*(?:\[[^\]]*\])?\+?=/;
const NUMERIC_TEST = /^-(?:eq|ne|lt|le|gt|ge|v)$/;

export const isBeforeCommand = ({ text }: Word): boolean => LEADS_A_COMMAND.test(text) || ASSIGNMENT.test(text);

/** Finds the words of one simple command in which even a quoted variable would be run or evaluated. */
export function judgeCommand(words: Word[]): Judgement {
  const isPrefix = (word: Word, index: number): boolean =>
    isBeforeCommand(word) || (index > 0 && word.text.startsWith("-"));
  const found = words.findIndex((word, index) => !isPrefix(word, index));
  const start = found === -1 ? words.length : found;
  const [command, ...args] = words.slice(start);
  const code: Judgement["code"] = [];
  const mark = (place: string, marked: (Word | undefined)[]): void => {
    for (const word of marked) if (word) code.push({ word, place });
  };
  const name = command?.text ?? "";
  const namesVariables = [...words.slice(0, start), ...(TAKES_NAMES.has(name) ? args : [])];
  mark(
    "a variable's name or subscript",
    namesVariables.filter(({ text }) => text.split("=", 1)[0]?.includes(HOLE)),
  );
  mark("the name of a command", [command]);
  if (RUNS_ALL_ARGUMENTS.has(name)) mark(`an argument of "${name}"`, args);
  if (RUNS_FIRST_ARGUMENT.has(name)) mark(`an argument of "${name}"`, args.slice(0, 1));
  if (TAKES_NAMES.has(name) && args.some(({ text }) => /^-[a-zA-Z]*[inaA]/.test(text))) mark("arithmetic", args);
  if (name === "[[" || name === "[" || name === "test") {
    const isEvaluated = (word: Word | undefined): boolean =>
      (name === "[[" ? NUMERIC_TEST : /^-v$/).test(word?.text ?? "");
    mark(
      "arithmetic",
      args.filter((_, index) => isEvaluated(args[index - 1]) || isEvaluated(args[index + 1])),
    );
  }
  if (name === "printf" && args[0]?.text === "-v") mark("a variable's name or subscript", [args[1]]);
  // Only a process substitution leaves a word without text.
  if (flagOf(name) && args[0]?.text === "") mark(`the code given to "${name}"`, [args[0]]);
  // An interpreter counts anywhere in the line, for "timeout 5 sh -c" or "docker run image sh -c".
  const program = programArgument(words.map(({ text }) => text));
  if (program) mark(`the code given to "${program.interpreter}"`, [words[program.index]]);
  const readsInput = flagOf(name) && args.every(({ text }) => text.startsWith("-"));
  const risky = TEXT_PROCESSOR.test(name)
    ? programsOf(args).map((word) => ({ word, place: `the program of "${name}"` }))
    : [];
  return { code, risky, runsInput: readsInput || (flagOf(name) && args[0]?.text === "-") ? name : undefined };
}

/** Which word of a command line an interpreter in it takes as its code. */
export function programArgument(words: string[]): { interpreter: string; index: number } | undefined {
  let interpreter: { name: string; flag: RegExp } | undefined;
  for (const [index, word] of words.entries()) {
    if (interpreter?.flag.test(word)) {
      return { interpreter: interpreter.name, index: index + (words[index + 1] === "--" ? 2 : 1) };
    }
    const flag = flagOf(word);
    if (flag) interpreter = { name: word, flag };
    else if (/\.\w+$/.test(word)) interpreter = undefined; // A script file: later flags are its own.
  }
  return undefined;
}

function programsOf(args: Word[]): Word[] {
  const follows = (flag: RegExp, index: number): boolean => flag.test(args[index - 1]?.text ?? "");
  const named = args.filter((_, index) => follows(/^(?:-[a-zA-Z]*e|--expression)$/, index));
  const plain = args.filter(({ text }, index) => text !== "" && !text.startsWith("-") && !follows(/^-[vF]$/, index));
  return named.length > 0 ? named : plain.slice(0, 1);
}

function flagOf(word: string): RegExp | undefined {
  const program = word.slice(word.lastIndexOf("/") + 1);
  return INTERPRETERS.find(([name]) => name.test(program))?.[1];
}
