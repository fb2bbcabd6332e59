import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { cases } from "../../../tests/support/seed-properties.ts";
import { assembleScript } from "../src/index.ts";

const folder = mkdtempSync(join(tmpdir(), "switchyard-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** `@` marks where the value goes. */
const assemble = (script, shell) =>
  assembleScript(
    script.split(/(@)/).map((part) => (part === "@" ? { variable: "V" } : part)),
    shell,
  );

function run(shell, text, value) {
  const options = { cwd: folder, env: { PATH: process.env.PATH, V: value }, encoding: "utf8", timeout: 20_000 };
  const { stdout, status } = spawnSync(shell, ["-c", text], { ...options, stdio: ["ignore", "pipe", "pipe"] });
  return { stdout, status };
}

const joined = (piece, most = 3) => fc.array(piece, { minLength: 1, maxLength: most }).map((parts) => parts.join(""));
/** One of `forms`, with something of `inner` in the place of its `…`. */
const within = (inner, ...forms) =>
  fc.tuple(fc.constantFrom(...forms), inner).map(([form, text]) => form.split("…").join(text));

/** Scripts that nest each kind of quoting in each other, and never split or trim what they have expanded. */
function scriptsFor(shell) {
  const bashOnly = (...forms) => (shell === "bash" ? forms : []);
  return fc.letrec((tie) => {
    const depth = { maxDepth: 5, depthSize: "medium", depthIdentifier: "script" };
    const oneOf = (plain, ...nested) => fc.oneof(depth, fc.constantFrom(...plain), ...nested);
    return {
      quoted: joined(
        oneOf(
          ["@", "@", "'", '\\"', "\\\\", "\\$", " #", ")", "(", "\\\n", "\\`", "$ "],
          within(tie("command"), "$( …\necho .)", "$(…\necho .)"),
          within(tie("quoted"), "${unset:-…}", '${unset:-"…"}', "${PATH:+…}"),
          fc.constantFrom(
            "`printf %s @.`",
            "`printf %s. '@'`",
            '`printf %s. "@"`',
            '`printf %s. \\"@\\"`',
            "`printf %s. \\\\'@`",
          ),
        ),
      ),
      word: joined(
        oneOf(
          [
            "@",
            "@",
            "a#",
            "\\'",
            '\\"',
            "\\ ",
            "'@'",
            "'\"@\\'",
            "'$(@'",
            "\\\n.",
            "esac",
            ...bashOnly("$'\\'@'", '$"@"'),
          ],
          within(tie("quoted"), '"…"'),
          within(tie("word"), "${unset:-…}", "${PATH:+…}"),
        ),
      ),
      command: fc.oneof(
        depth,
        within(
          tie("word"),
          "printf '[%s]' …",
          "x=…; printf '[%s]' \"$x\"",
          ...bashOnly("cat <<< …", 'x=(… …); printf %s "${x[1]}"'),
        ),
        within(tie("quoted"), "cat <<E\n.…\n\"'@\nE\n:", "cat <<-E | cat\n\t.…\n\tE\n:", "cat <<E\n.\\\nE\n'@'…\nE\n:"),
        within(
          tie("command"),
          ...[
            "( … )",
            "{ …; }",
            "# it's \"@\n…",
            "f() { …; }; f",
            "if :; then …; fi",
            "cat <<'E'\n\"'\nE\n…",
            ": $((1<<2)); …",
          ],
          ...["case a in (b) ;; a) … ;; esac", "case a in a) …\nesac", "if :; then case a in a) … ;; esac; fi"],
          ...bashOnly("cat <( … )", "[[ a < b ]] && …"),
        ),
      ),
    };
  }).command;
}

/** Each would make the file `ran`, in some place that evaluates it. */
const PAYLOADS = ["a[$(:>ran)]", "$(:>ran)", "';:>ran;'", '";:>ran;"', "\nE\n:>ran\n", "touch ran"];
const TOKENS = [
  ...[
    "@",
    "@",
    "@",
    " @ ",
    ..."'\"`\\ \n(){}[];#=|$",
    "$(",
    "${",
    "$((",
    "))",
    "((",
    "$[",
    "${x:",
    "${x:-",
    "${x[",
    "${!",
    "x[",
  ],
  ...[
    "echo ",
    "echo ",
    "x=",
    "x=(",
    "<<E\n",
    "<<'E'\n",
    "\nE\n",
    "\\\n",
    "[[ ",
    " ]]",
    " -eq ",
    "case ",
    " in ",
    ";; esac",
  ],
  ...[
    "eval ",
    "sh -c ",
    "| sh",
    "command ",
    "declare ",
    "printf -v ",
    "read ",
    "test -v ",
    "env ",
    "{ ",
    "; }",
    "<<<",
    "<(",
    ">&",
  ],
];

describe.each(["sh", "bash"])("%s", (shell) => {
  test("prints any value as it prints a plain word, however the quoting nests", () => {
    const value = joined(fc.constantFrom(..."'\"`$\\ \n*;()}#", "$(echo)", "\nE\n", "  "), 8);
    const holds = (script, text) => {
      const assembled = assemble(script, shell);
      fc.pre(assembled.unsafe.length === 0);
      const wanted = run(shell, script.replaceAll("@", "WORD"), "");
      fc.pre(wanted.status === 0);
      expect(run(shell, assembled.text, text).stdout, assembled.text).toBe(wanted.stdout.split("WORD").join(text));
    };
    fc.assert(fc.property(scriptsFor(shell), value, holds), { numRuns: cases(40) });
  });

  test("never runs a value that was called safe, in any jumble of syntax", () => {
    const script = fc.array(fc.constantFrom(...TOKENS), { minLength: 2, maxLength: 8 }).map((parts) => parts.join(""));
    const holds = (jumble, payload) => {
      const { text, unsafe } = assemble(jumble, shell);
      fc.pre(jumble.includes("@") && unsafe.length === 0);
      rmSync(join(folder, "ran"), { force: true });
      run(shell, text, payload);
      expect(existsSync(join(folder, "ran")), text).toBe(false);
    };
    fc.assert(fc.property(script, fc.constantFrom(...PAYLOADS), holds), { numRuns: cases(60) });
  });
});
