import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cases } from "../../../tests/support/seed-properties.ts";
import { assembleScript } from "../src/index.ts";

/** `@` marks where the value goes. */
const assemble = (script, shell = "sh") =>
  assembleScript(
    script.split(/(@)/).map((part) => (part === "@" ? { variable: "V" } : part)),
    shell,
  );

function run(script, shell, value) {
  const { text, unsafe } = assemble(script, shell);
  expect(unsafe).toEqual([]);
  return execFileSync(shell, ["-ec", text], {
    env: { PATH: process.env.PATH, V: value },
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
  });
}

const HOSTILE = `"; echo ran; ' \`echo ran\` $(echo ran) $$ *  \\n\r\nEOF\n é`;

const PORTABLE = [
  ["printf '[%s]' @", "[@]"],
  ["printf '[%s]' \"a @ b\" 'c @ d' e@f", "[a @ b][c @ d][e@f]"],
  ['printf \'[%s]\' "it\'s @" \'say "@"\' \\\'@ "\\"@"', '[it\'s @][say "@"][\'@]["@]'],
  ['printf \'[%s]\' "$@" $@ \'$@\' "\\@" "\\\\@"', "[$@][$@][$@][\\@][\\@]"],
  ["printf '[%s]' \"$(printf '(%s)' @ '@' \")@\")\"", "[(@)(@)()@)]"],
  ["x=`printf '%s' @`; printf '[%s]' \"$x\"", "[@]"],
  ["printf '[%s]' \"${unset:-@}\" ${unset:-@} \"${unset:-'@'}\"", "[@][@]['@']"],
  ['printf %s "`printf \'[%s]\' \\"@\\" \\\\\'@`"', "[@]['@]"],
  ["x=a@b; printf '[%s]' \"${unset:-${unset:-'@'}}\" \"${x#a'@'}\"", "['@'][b]"],
  ["# don't @\nprintf '[%s]' a#@ ${#unset}@", "[a#@][0@]"],
  ["cat <<EOF\nit's \"@\" $(printf %s @)\nEOF\nprintf '[%s]' @", 'it\'s "@" @\n[@]'],
  ["cat <<-'EOF'\n\tit's\n\tEOF\nprintf '[%s]' @", "it's\n[@]"],
  ["printf '[%s]' \"$(case @ in a|b) echo no;; @) printf %s @;; esac)\" @", "[@][@]"],
  ['X=@; export Y=@; if [ @ = "$X" ]; then printf \'[%s]\' "$Y" $((1 << 2)) @; fi', "[@][4][@]"],
  ['f() { printf \'[%s]\' "$1"; }; for x in @; do f "$x"; done 2>&1', "[@]"],
  ['sh -c \'printf "[%s]" "$1"\' sh @', "[@]"],
  ["printf %s @ | sh -c cat", "@"],
];
const BASH = [
  ["printf '[%s]' $'a\\t@\\'@'", "[a\t@'@]"],
  ["a=(x @\n '@'); printf '[%s]' \"${a[1]}\" \"${a[2]}\"", "[@][@]"],
  ["[[ -n x && @ == @ ]] && cat <<< @ && cat <(printf %s @)", "@\n@"],
];

describe.each([
  ["sh", PORTABLE],
  ["bash", [...PORTABLE, ...BASH]],
])("%s gets the exact value", (shell, scripts) => {
  test.each(scripts)("%j", (script, wanted) => {
    expect(run(script, shell, HOSTILE)).toBe(wanted.split("@").join(HOSTILE));
  });

  test("in any mix of quotes", () => {
    const piece = fc.constantFrom(
      ["@", "@"],
      ['"\'@"', "'@"],
      ["'\"@'", '"@'],
      ["\\'", "'"],
      ['\\"', '"'],
      ["'\\'", "\\"],
      ['"$(printf %s @.)"', "@."],
      ['"${unset:-@}"', "@"],
      ["x#", "x#"],
    );
    const value = fc.string({ unit: fc.constantFrom(..."'\"`$\\ \n*;(a") });
    const holds = (pieces, text) => {
      const [script, wanted] = [0, 1].map((side) => pieces.map((each) => each[side]).join(""));
      expect(run(`printf '[%s]' ${script}`, shell, text)).toBe(`[${wanted.split("@").join(text)}]`);
    };
    fc.assert(fc.property(fc.array(piece, { minLength: 1 }), value, holds), { numRuns: cases(20) });
  });
});

test.each([
  ["cat <<'EOF'\n@\nEOF", "quoted here-document"],
  ["cat <<E\\OF\n@\nEOF", "quoted here-document"],
  ["cat <<@\nx", "delimiter"],
  ["echo $((1 + @))", "arithmetic"],
  ['echo "$(( $(echo @) ))"', "arithmetic"],
  ["(( @ > 1 ))", "arithmetic"],
  ["for ((i = 0; i < @; i++)); do :; done", "arithmetic"],
  ["echo $[@]", "arithmetic"],
  ['if [[ -n x && "@" -gt 1 ]]; then :; fi', "arithmetic"],
  ["declare -i n=@", "arithmetic"],
  ["let n=@", "let"],
  ["x=(<<E\neval @", "malformed array"],
  ["echo ${x:-$'@'}", "holds $'"],
  ["echo `echo $@`", "backticks"],
  ["echo ${x:@}", "offset"],
  ["echo ${x[@]}", "subscript"],
  ["x[@]=1", "subscript"],
  ["@ --version", "name of a command"],
  ["true && A=1 sudo -E @", "name of a command"],
  ['eval "echo @"', "eval"],
  ['timeout 5 /bin/bash -ec "echo @"', "/bin/bash"],
  ["python3 -c 'print(\"@\")'", "python3"],
  ["python3 - <<EOF\nprint('@')\nEOF", "python3"],
  ["cat <<EOF | sh\necho @\nEOF", '"sh"'],
  ["echo @ |\n  bash -e", "bash"],
  ["ssh host echo @", "ssh"],
  ['{ echo "echo @"; true; } | sh', '"sh"'],
  ['for x in a; do echo "echo @"; done | sh', '"sh"'],
  ['bash <(echo "echo @")', '"bash"'],
  ['"$SHELL" -c "echo @"', "$SHELL"],
  ["printf -v @ x", "variable's name"],
  [`${"$(".repeat(10_000)}@`, "nested deeper"],
])("%.40j has no safe reference", (script, place) => {
  expect(assemble(script).unsafe).toEqual([{ variable: "V", place: expect.stringContaining(place) }]);
});

test.each([
  ['sed -i "s/a/@/" file', 1],
  ['sed -e s/a/b/ -e "s/c/@/" file', 1],
  ['awk -F , "{ print @ }"', 1],
  ["awk -v x=@ '{ print x }' @", 0],
  ["echo @ | sed s/a/b/ @", 0],
])("%j gives the value to a program %i times", (script, count) => {
  expect(assemble(script)).toMatchObject({ unsafe: [], risky: { length: count } });
});

test("Python has no safe reference", () => {
  expect(assemble("print('@')", "python").unsafe).toHaveLength(1);
});

test("every hole of any script is placed", () => {
  const tokens = ["@", ..."'\"`$\\ \n(){}[]<>|&;#=", "<<", "EOF", "case ", " in ", "esac", "[[ ", "a"];
  const holds = (parts) => assemble(parts.join("")).unsafe.every(({ place }) => place !== "this script");
  fc.assert(fc.property(fc.array(fc.constantFrom(...tokens), { maxLength: 30, size: "max" }), holds), {
    numRuns: cases(5000),
  });
});
