import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { asciiBytes } from "../../../src/core/bytes.js";
import { overlaps } from "../../../src/core/node.js";
import { PacketLog } from "../../../src/core/packets.js";
import { downloadName } from "../../../src/viewer/download.js";
import { moveByKey } from "../../../src/viewer/model/grid-keys.js";
import { PacketIndex } from "../../../src/viewer/model/packet-index.js";
import { ScrollWindow, TALLEST_ELEMENT } from "../../../src/viewer/model/scroll-window.js";
import { findNext, goTo } from "../../../src/viewer/model/search.js";
import { clustered, sectionsOf } from "../../../src/viewer/model/sections.js";
import { SpanIndex } from "../../../src/viewer/model/span-index.js";
import { shareName } from "../../../src/viewer/model/wording.js";
import { copiedRow, openBytes, openSample } from "../samples.js";

it("finds the spans that a plain scan finds", () => {
  const span = fc.record({ offset: fc.nat(60), length: fc.nat(20) });
  const property = fc.property(fc.array(span), span, (spans, window) => {
    const found = new SpanIndex(spans).overlapping(window);
    expect(new Set(found)).toEqual(new Set(spans.filter((candidate) => overlaps(candidate, window))));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("ranks packets in file order when a later plane lies first", () => {
  const log = new PacketLog([{ name: "run", family: "run", doc: "" }]);
  for (const offset of [20, 23, 10, 13]) log.add(0, offset, 3, 0, 1);
  const index = new PacketIndex(log);
  expect([...log].map((packet) => index.rankOf(packet))).toEqual([2, 3, 0, 1]);
  expect([...index.within(index.touching({ offset: 14, length: 7 }))].map(({ offset }) => offset)).toEqual([13, 20]);
});

describe("a scroll window", () => {
  it("reaches the last row of a list taller than any element", () => {
    const list = new ScrollWindow(100_000_000, 20, 400);
    expect(list.height).toBe(TALLEST_ELEMENT);
    expect(list.rowsAt(list.clamp((list.height - 400) * list.scale), 0).at(-1)).toBe(99_999_999);
  });

  it("stays for a visible row, slides for a near one and jumps for a far one", () => {
    const list = new ScrollWindow(1000, 20, 300);
    expect([10, 20, 500, 999].map((row) => list.topShowing(row, 100))).toEqual([100, 120, 9900, 19_700]);
  });
});

it.each([
  ["ArrowDown", undefined, 0],
  ["ArrowDown", 2, 6],
  ["ArrowDown", 7, 7],
  ["ArrowLeft", 4, 3],
  ["PageDown", 5, 9],
  ["Home", 5, 0],
  ["x", 5, undefined],
])("%s moves from %s to %s", (key, from, to) => {
  expect(moveByKey(key, from, { count: 10, columns: 4, pageRows: 2 })).toBe(to);
});

it.each([
  ["0x1F", { kind: "byte", offset: 31 }],
  [" 31 ", { kind: "byte", offset: 31 }],
  ["3, 1", { kind: "pixel", picture: 0, pixel: 11 }],
  ["8,0", { problem: "The picture is 8×2." }],
  ["99999", { problem: expect.stringContaining("The file ends at") }],
  ["", { problem: expect.stringContaining("Type an offset") }],
])("goes to '%s'", (text, found) => {
  expect(goTo(text, openBytes(copiedRow()), { picture: 0 })).toEqual(found);
});

it("finds bytes and text, and wraps around", () => {
  const bytes = asciiBytes("face AB face");
  expect(findNext("41 42", bytes)).toEqual({ kind: "byte", offset: 5, anchor: 6 });
  expect([undefined, 0, 8].map((cursor) => findNext('"face"', bytes, cursor).offset)).toEqual([0, 8, 0]);
  expect(findNext("face", bytes)).toEqual({ problem: "Not found." });
});

it("joins thin fields and close marks for the strip", () => {
  const labels = sectionsOf(openSample("pkm/lighthouse.pkm")).map(({ label }) => label);
  expect(labels).toEqual(["magic …", "palette", "len_post_header", "post_header", "pixel_data"]);
  const spans = [0, 3, 20].map((offset) => ({ offset, length: 2 }));
  expect(clustered(spans, 5)).toEqual([{ offset: 0, length: 5 }, spans[2]]);
});

it("never rounds a share to none or all", () => {
  expect([0, 1, 99_999, 100_000].map((part) => shareName(part, 100_000))).toEqual(["0.0%", "<0.1%", "99.9%", "100%"]);
});

it("makes harmless names for downloads", () => {
  expect(downloadName("灯台.pms", ".repaired")).toBe("灯台.repaired.pms");
  expect(downloadName("../a\n\u202e.exe", "", ".png")).toBe("_a__.png");
});
