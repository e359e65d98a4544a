import { expect, it } from "vitest";
import { parseRescueMap, unreadWithin } from "../../src/core/rescue-map.js";

const MAP = `# Mapfile. Created by GNU ddrescue version 1.27
# current_pos  current_status  current_pass
0x00120000     ?               1
#      pos        size  status
0x00000000  0x00000400  +
0x00000400  0x00000200  -
0x00000600  0x00000200  /
0x00000800  0x100000000  +
0x100000800  0x00000200  ?  # past 4 GiB
`;

it.each([MAP, `\ufeff${MAP.replaceAll("\n", "\r\n")}`])("gives the unread ranges, joined", (text) => {
  expect(parseRescueMap(text)).toEqual([
    { offset: 0x400, length: 0x400 },
    { offset: 0x100000800, length: 0x200 },
  ]);
});

it("reads decimal and octal numbers, and a map without a status line", () => {
  expect(parseRescueMap("0 8 +\n010 512 *")).toEqual([{ offset: 8, length: 512 }]);
});

it.each([
  ["0 +\n0 512 x", 'disk.map, line 2: the status "x"'],
  ["0 +\n\n0 -5 +", "disk.map, line 3: expected a position, a size and a status"],
  ["0 +\n0 512 +\n256 512 -", "line 3: the block at 256 starts before"],
  ["hello", "line 1: expected a position"],
  ["# nothing\n", "lists no blocks"],
])("names the fault of %j", (text, message) => {
  expect(() => parseRescueMap(text, "disk.map")).toThrow(message);
});

it("clips ranges to a window", () => {
  const unread = [0, 100, 200, 300].map((offset) => ({ offset, length: 50 }));
  expect(unreadWithin(unread, { offset: 120, length: 100 })).toEqual([
    { offset: 0, length: 30 },
    { offset: 80, length: 20 },
  ]);
  expect(unreadWithin(unread, { offset: 50, length: 50 })).toEqual([]);
});
