import { parseJson } from "@switchyard/values";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cases } from "../../../tests/support/seed-properties.ts";
import { EvaluationError, evaluate, originOf, parseExpression, parseTemplate, renderTemplate } from "../src/index.ts";

const data = parseJson(`{
  "service": "Pay-API", "cost": 120.50, "id": 1234567890123456789, "count": "12", "off": "false",
  "field": "service", "trap": "<+secrets.key> \${{ 1 }}",
  "details": { "regions": ["eu", "us"], "build-id": 7 },
  "labels": [{ "name": "Bug" }, { "name": "ui" }, {}]
}`);
const scope = { root: (name) => (name === "t" ? data : undefined) };

function render(text, within = scope) {
  const { template, problems } = parseTemplate(text);
  expect(problems).toEqual([]);
  return renderTemplate(template, within);
}

describe("rendering", () => {
  test.each([
    ["a <+t.service> b ${{ t.service }}", "a Pay-API b Pay-API"],
    ["<+t.cost> <+t.id> <+1.20>", "120.50 1234567890123456789 1.20"],
    ["<+t.id + 1> <+t.id == 1234567890123456788>", "1234567890123456790 false"],
    ['<+t.details.regions[1]> <+t.details["build-id"]> <+t.details.build-id>', "us 7 7"],
    ["<+t.details>", '{"regions":["eu","us"],"build-id":7}'],
    ["[<+t.absent.deeper>] <+t.absent == null> <+t.absent == ''> <+t.absent == 0>", "[] true true false"],
    ["${{ t.absent > 1 }} ${{ t.absent <= 1 }}", "false false"],
    ['<+<+t.service> == "Pay-API" ? "live" : "test">', "live"],
    ["<+t.<+t.field>> <+'is <+t.count>'>", "Pay-API is 12"],
    ['<+t.absent?"a":t.count?"b":"c"> <+t.absent ?: "d">', "b d"],
    ['<+"x>" + "y"> <+(t.cost > 100)> <+t.cost \\> 200> <+t.cost gt 100>', "x>y true false true"],
    ["<+t.field>=1 <+t.field>>out", "service=1 service>out"],
    ["${{ t.count > 9 }} ${{ t.count == 12 }} ${{ 1.20 == '1.2' }} ${{ 1.20 == 1.2 }}", "true true false true"],
    ["<+not t.off and (1 eq 2 or 1 ne 2)>", "true"],
    ["${{ t.absent || 'fallback' }} ${{ t.count && 'second' }}", "fallback second"],
    ["${{ 1 + 2 * 3 - -1 }} ${{ '1' + 2 }}", "8 12"],
    [
      '<+t.service =~ "Pay.*"> <+t.service =~ "Pay"> <+"eu" =~ t.details.regions> <+1 !~ [2, 3]>',
      "true false true true",
    ],
    ['<+t.service =^ "Pay"> <+t.service =$ "API"> <+t.service !^ "Pay"> <+t.service !$ "x">', "true true false true"],
    ['<+t.service.split("-")[0].toUpperCase()> <+"a.b".split("\\.").size()>', "PAY 2"],
    [
      '<+"a.b".replace(".", "$&")> <+"v1.2".replaceAll("(\\d)", "[$1]")> <+"aa".replaceFirst("a", "")>',
      "a$&b v[1].[2] a",
    ],
    ["<+t.service.substring(4)> <+t.service.substring(0, 99)> <+t.absent.length()>", "API Pay-API 0"],
    ["${{ contains(t.labels.*.name, 'bug') }} ${{ join(t.labels[*].name, '+') }}", "true Bug+ui"],
    ["${{ format('{{{0}}} it''s {1}', 1, 2) }} ${{ fromjson('[1.50]')[0] }}", "{1} it's 2 1.50"],
    ["<+t.constructor><+t.__proto__><+t.service.toString>", ""],
    ["<+t.trap>", "<+secrets.key> ${{ 1 }}"],
    ["${{ '<+' }}t.x> ${{ '${{' }} a <+ b", "<+t.x> ${{ a <+ b"],
  ])("%s", (text, wanted) => expect(render(text)).toBe(wanted));

  test("a hostile regular expression ends", () => {
    expect(render('<+t =~ "(a+)+">', { root: () => `${"a".repeat(50_000)}!` })).toBe("false");
  });

  test("text cannot be multiplied without bound", () => {
    expect(() => render('<+t.replace("a", t)>', { root: () => "a".repeat(100_000) })).toThrow("32 MiB");
  });

  test("an error never quotes a value", () => {
    for (const text of ["<+fromJSON(t)>", '<+"" =~ t>', "<+(t > 1)>", "<+t.charAt(t)>"]) {
      expect(() => render(text, { root: () => "(hunter2" })).toThrow(/^(?!.*hunter2)/);
    }
  });
});

describe("problems", () => {
  test.each([
    ["<+t.a.toLowercase()>", 6, 'did you mean "toLowerCase"'],
    ["${{ startWith(a, b) }}", 4, 'did you mean "startsWith"'],
    ["${{ contains(a) }}", 4, "takes 2 arguments"],
    ["${{ a = 1 }}", 6, '"=="'],
    ["${{ a", 5, '"}}"'],
    ["<+'open>", 2, "never closed"],
    ["<+a > 5>", 4, "parentheses"],
    [`<+${"(".repeat(5000)}>`, 34, "nested deeper"],
    [`<+${"!".repeat(5000)}a>`, 502, "at most 500"],
  ])("%.30s", (text, at, message) => {
    expect(parseTemplate(text).problems[0]).toMatchObject({ at, message: expect.stringContaining(message) });
  });

  test("each faulty expression is reported", () => {
    expect(parseTemplate("<+a b> and ${{ c d }}").problems).toHaveLength(2);
  });

  test("a condition needs no delimiters, and may have several", () => {
    for (const text of ["t.cost > 100", '<+t.field> == "service" && ${{ t.count }} > 1']) {
      expect(evaluate(parseExpression(text).expression, scope)).toBe(true);
    }
  });
});

describe("origins", () => {
  const origins = { m: "file", t: "outside", s: "secret" };
  test.each([
    ["m.a + 'x'", "file"],
    ["t.a ? 'x' : m.a", "file"],
    ["t.a == 'x'", "limited"],
    ["t.a || 'x'", "outside"],
    ["m[t.a]", "outside"],
    ["'<+t.a>'.trim()", "outside"],
    ["format('{0}', s.a)", "secret"],
  ])("%s is %s", (text, origin) => {
    expect(originOf(parseExpression(text).expression, ({ root }) => origins[root])).toBe(origin);
  });
});

describe("properties", () => {
  const tokens = "<+|>|${{|}}|(|)|[|]|'|\"|\\|.|*|t|service| |==|+|?|:|1|,|!|join(|.trim()|=~".split("|");
  const soup = fc.array(fc.constantFrom(...tokens), { maxLength: 14 }).map((parts) => parts.join(""));

  test("any text parses or is reported at a place inside it, and evaluates or fails cleanly", () => {
    const holds = (text) => {
      const { template, problems } = parseTemplate(text);
      for (const { at } of problems) expect(at).toBeLessThanOrEqual(text.length);
      try {
        renderTemplate(template, scope);
      } catch (error) {
        expect(error).toBeInstanceOf(EvaluationError);
      }
    };
    fc.assert(
      fc.property(soup, (text) => [text, `<+${text}>`].forEach(holds)),
      { numRuns: cases(3000) },
    );
  });

  test("any function or method, given any values, answers or fails cleanly", () => {
    const atom = fc.constantFrom(
      ...[
        "t",
        "t.service",
        "t.*",
        "null",
        "true",
        "-1",
        "0",
        "1.50",
        "1e400",
        "99999999999999999999",
        "''",
        "'a'",
        "'😀'",
      ],
      ...["'('", "'['", "'{0'", "'{9}'", "'$9'", "'a{999}{999}'", "'{a,'", "'__proto__'", "'constructor'", "'[1,{}]'"],
    );
    const methods = "concat contains indexOf charAt substring replace replaceAll matches split size".split(" ");
    const functions = "contains format join toJSON fromJSON glob globAll startsWith".split(" ");
    const operators = "+ - * / % < == =~ !~ =^ && ||".split(" ");
    const { term } = fc.letrec((tie) => ({
      args: fc.array(tie("term"), { minLength: 1, maxLength: 2 }),
      term: fc.oneof(
        { maxDepth: 2 },
        atom,
        fc
          .tuple(tie("term"), fc.constantFrom(...methods), tie("args"))
          .map(([on, name, args]) => `(${on}).${name}(${args})`),
        fc.tuple(fc.constantFrom(...functions), tie("args")).map(([name, args]) => `${name}(${args})`),
        fc.tuple(tie("term"), fc.constantFrom(...operators), tie("term")).map((parts) => `(${parts.join(" ")})`),
        fc.tuple(tie("term"), tie("term")).map(([on, key]) => `(${on})[${key}]`),
      ),
    }));
    const holds = (text) => {
      let result = "";
      try {
        result = renderTemplate(parseTemplate(`\${{ ${text} }}`).template, scope);
      } catch (error) {
        expect(error).toBeInstanceOf(EvaluationError);
      }
      expect(result).not.toMatch(/undefined|\[object|native code/);
    };
    fc.assert(fc.property(term, holds), { numRuns: cases(500) });
  });

  test("a value comes out exactly, whatever it looks like", () => {
    const values = fc.oneof(soup, fc.string({ unit: "binary" }));
    fc.assert(
      fc.property(values, (value) => render("[<+v>|${{ v }}]", { root: () => value }) === `[${value}|${value}]`),
    );
  });

  test("logic and sums agree with JavaScript in both delimiters", () => {
    const { condition } = fc.letrec((tie) => ({
      sum: fc.oneof(
        { maxDepth: 2 },
        fc.nat(9).map(String),
        fc.tuple(tie("sum"), fc.constantFrom(" + ", " * ", " - "), tie("sum")).map((parts) => parts.join("")),
      ),
      condition: fc.oneof(
        { maxDepth: 3 },
        fc.tuple(tie("sum"), fc.constantFrom(" < ", " <= ", " == ", " != "), tie("sum")).map((parts) => parts.join("")),
        fc.tuple(tie("condition"), fc.constantFrom(" && ", " || "), tie("condition")).map((parts) => parts.join("")),
        tie("condition").map((inner) => `!(${inner})`),
      ),
    }));
    fc.assert(
      fc.property(condition, (text) => {
        const wanted = new Function(`return ${text}`)();
        expect(render(`<+${text}> \${{ ${text} }}`)).toBe(`${wanted} ${wanted}`);
      }),
    );
  });
});
