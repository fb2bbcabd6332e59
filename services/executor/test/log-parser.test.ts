import fc from "fast-check";
import { expect, test } from "vitest";
import { LogParser } from "../src/backends/kubernetes/log-parser.ts";

function sinkOf() {
  const sink = {
    position: "",
    whole: "",
    line: "",
    times: [],
    lines(at, bytes, position) {
      Object.assign(sink, { whole: sink.whole + sink.line + bytes.toString("latin1"), line: "", position });
      sink.times.push(at);
    },
    piece(_at, bytes) {
      sink.line += bytes.toString("latin1");
    },
  };
  return sink;
}

function feed(sink, reply, size = 1000) {
  const parser = new LogParser(sink, "MARK");
  const bytes = Buffer.from(reply, "latin1");
  sink.line = "";
  for (let at = 0; at < bytes.length && !parser.hasSeenMark; at += size) parser.write(bytes.subarray(at, at + size));
  parser.end();
  return parser;
}

const stampOf = (tick) => `2026-01-01T00:00:0${Math.floor(tick / 4)}.00000000${tick % 4}Z`;

test("a reply that breaks off anywhere and is read again gives each line once", () => {
  const text = fc.oneof(fc.string({ unit: fc.constantFrom("a", " ", "\xff") }), fc.constant("long ".repeat(2000)));
  const lines = fc.array(fc.tuple(fc.boolean(), text), { maxLength: 20 });
  fc.assert(
    fc.property(lines, fc.nat(), fc.integer({ min: 7, max: 6000 }), (printed, cut, size) => {
      let tick = 0;
      const stamped = printed.map(([isLater, line]) => `${stampOf(isLater ? ++tick : tick)} ${line}\n`);
      const sink = sinkOf();
      const all = stamped.join("");
      feed(sink, all.slice(0, cut % (all.length + 1)), size);
      const since = new LogParser(sink, "MARK").sinceTime?.replace("Z", "") ?? "";
      const parser = feed(sink, stamped.filter((line) => line >= since).join(""), size);
      expect(sink.whole).toBe(printed.map(([, line]) => `${line}\n`).join(""));
      expect(parser.hasGap).toBe(false);
    }),
  );
});

test("the mark ends the log, also after a long line without a line feed, and is seen again by a successor", () => {
  const last = "x".repeat(9000);
  const reply = `${stampOf(1)} one\n${stampOf(2)} ${last}MARK\x1e\n${stampOf(3)} MARK\x1e\n`;
  for (const size of [1, 4100, 100_000]) {
    const sink = sinkOf();
    for (const _reader of ["first", "successor"]) {
      expect(feed(sink, reply, size).hasSeenMark).toBe(true);
      expect(sink).toMatchObject({ whole: "one\n", line: last });
    }
  }
});

test("times follow the node's zone, and the kubelet's own complaints stay out", () => {
  const sink = sinkOf();
  feed(sink, "2026-01-01T02:00:00.123456789+02:00 hello\nfailed to create fsnotify watcher");
  expect(sink).toMatchObject({ whole: "hello\n", line: "", times: [Date.parse("2026-01-01T00:00:00.123Z")] });
});

test("a rotation that took the last line read is noticed", () => {
  const sink = sinkOf();
  feed(sink, `${stampOf(1)} before\n`);
  expect(feed(sink, `${stampOf(9)} after\n`).hasGap).toBe(true);
});
