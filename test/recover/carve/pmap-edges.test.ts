import { describe, expect, it } from "vitest";
import { found, joined } from "./planting.js";

const WHOLE = ["3", "#FF0000 2 0;0 1;0", "#00FF00 1 0;1", "#0000FF 3 2;0 1;1 2;1"];
const SPARSE = "2\n#102030 2 3;1 4;1\n#405060 2 5;2 2;3";

describe.each([
  ["LF", "\n"],
  ["CRLF", "\r\n"],
  ["CR", "\r"],
])("a PMAP with %s", (_, lineBreak) => {
  const map = WHOLE.join(lineBreak);

  it.each([
    ["letters", "abc", "def"],
    ["digits", "1207", "345"],
    ["zeros as digits", "00", "00"],
    ["a semicolon", "x=1;", ";"],
    ["more positions", "", " 7;7 8;8"],
    ["lines of text", `notes${lineBreak}`, `${lineBreak}and more notes`],
  ])("is told from %s around it", (_, before, after) => {
    expect(found(joined(before, map, after))).toEqual([[before.length, map.length, "valid"]]);
  });

  it("keeps a final line ending and a byte order mark", () => {
    expect(found(joined("\0\xef\xbb\xbf", map, lineBreak, "\0"))).toEqual([
      [1, 3 + map.length + lineBreak.length, "valid"],
    ]);
  });

  it("is told from the next map, wherever it is cut", () => {
    for (let kept = map.indexOf(" 1;0"); kept <= map.length; kept++) {
      const hits = found(joined(map.slice(0, kept), map));
      expect(
        hits.map(([offset, , verdict]) => [offset, verdict]),
        `cut at ${kept}`,
      ).toEqual([
        [0, kept === map.length ? "valid" : "damaged"],
        [kept, "valid"],
      ]);
    }
  });
});

it("does not split a map that comes to 0;0 on a later line", () => {
  const map = "3\n#FF0000 2 1;0 0;12\n#00FF00 1 0;0\n#0000FF 1 2;1";
  expect(found(joined(map, "\0"))).toEqual([[0, map.length, "valid"]]);
  const cut = "2\n#102030 5 3;1 4;";
  expect(found(joined(cut, map))).toMatchObject([
    [0, expect.any(Number), "damaged"],
    [cut.length, map.length, "valid"],
  ]);
});

it("ends a map with holes where its last row stops making sense", () => {
  expect(found(joined(SPARSE, "123456"))).toEqual([[0, SPARSE.length, "valid"]]);
  expect(found(joined(SPARSE, "7x"))).toEqual([[0, SPARSE.length, "valid"]]);
  expect(found(joined(SPARSE, "7"))).toEqual([[0, SPARSE.length + 1, "valid"]]);
});

it.each([
  ["too few colours", WHOLE.with(0, "2")],
  ["too many colours", WHOLE.with(0, "4")],
  ["too many pixels", WHOLE.with(2, "#00FF00 5 0;1")],
  ["too few pixels", WHOLE.with(1, "#FF0000 1 0;0 1;0")],
])("keeps all of a map that counts %s", (_, lines) => {
  const map = lines.join("\n");
  expect(found(joined("\0", map, "\0"))).toEqual([[1, map.length, "damaged"]]);
});
