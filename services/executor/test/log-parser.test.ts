import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { LogParser } from "../src/backends/containers/log-parser.ts";
import { RotationWatch } from "../src/backends/containers/rotation-watch.ts";

const watchOf = (hasOpening = false) => new RotationWatch({ hasOpening, isRotatedOften: true });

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
    say: () => sink.lines(0, Buffer.from("GAP\n"), sink.position),
    piece(_at, bytes) {
      sink.line += bytes.toString("latin1");
    },
  };
  return sink;
}

function feed(sink, reply, size = 1000, rotation = watchOf(), isLast = false) {
  const parser = new LogParser(sink, rotation, "MARK");
  const bytes = Buffer.from(reply, "latin1");
  sink.line = "";
  for (let at = 0; at < bytes.length && !parser.hasSeenMark; at += size) parser.write(bytes.subarray(at, at + size));
  parser.end(true, isLast);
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
      const since = new LogParser(sink, watchOf()).sinceTime?.replace("Z", "") ?? "";
      feed(sink, stamped.filter((line) => line >= since).join(""), size);
      expect(sink.whole).toBe(printed.map(([, line]) => `${line}\n`).join(""));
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
  feed(sink, `${stampOf(9)} after\n`);
  expect(sink.whole).toBe("before\nGAP\nafter\n");
});

test.each([
  ["is not the step's", ["\x1e", "text"], "text\n"],
  ["may follow a complaint", ["bad locale", "\x1e", "text"], "bad locale\ntext\n"],
  [
    "is not expected of a container that never ran",
    ["exec /bin/sh: exec format error"],
    "exec /bin/sh: exec format error\n",
  ],
  ["shows by its absence that the start is lost", ["text"], "text\nGAP\n"],
  ["is missed only once", Array(12).fill("x"), `${"x\n".repeat(10)}GAP\nx\nx\n`],
])("the wrapper's opening line %s", (_name, lines, whole) => {
  const sink = sinkOf();
  feed(sink, lines.map((line, tick) => `${stampOf(tick)} ${line}\n`).join(""), 1000, watchOf(true), true);
  expect(sink.whole).toBe(whole);
});

const LATER = "2026-01-01T00:00:30.000000000Z after\n";
test.each([
  ["far behind, then a long pause", 9e6, "40", LATER, "GAP\nafter\n"],
  ["far behind, then an empty file", 9e6, "40", "", "GAP\n"],
  ["far behind, with no pause", 9e6, "40", `${stampOf(9)} after\n`, "after\n"],
  ["keeping up", 9e6, "01", LATER, "after\n"],
  ["too small to have been rotated", 1000, "40", LATER, "after\n"],
])("a file that the kubelet may have skipped is noticed: %s", (_name, lineBytes, readAt, nextReply, expected) => {
  vi.setSystemTime(`2026-01-01T00:00:${readAt}Z`);
  onTestFinished(() => void vi.useRealTimers());
  const [sink, rotation] = [sinkOf(), watchOf()];
  feed(sink, `${stampOf(1)} ${"x".repeat(lineBytes)}\n`, 1e6, rotation);
  feed(sink, nextReply, 1e6, rotation, true);
  expect(sink.whole.slice(lineBytes + 1)).toBe(expected);
});

test("a rotation just after the last line of a container that then ended is no gap, however late it is read", () => {
  onTestFinished(() => void vi.useRealTimers());
  const [sink, rotation] = [sinkOf(), watchOf()];
  vi.setSystemTime("2026-01-01T00:00:02Z");
  rotation.containerEnded();
  vi.setSystemTime("2026-01-01T00:00:40Z");
  feed(sink, `${stampOf(1)} ${"x".repeat(9e6)}\n`, 1e6, rotation);
  feed(sink, "", 1e6, rotation, true);
  expect(sink.whole.slice(9e6)).toBe("\n");
});
