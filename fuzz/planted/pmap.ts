import type { PlantedBug } from "./planted-bug.js";

export const pmapBugs: readonly PlantedBug[] = [
  {
    id: "pmap-hex-g",
    what: "The letter G counts as a hex digit",
    file: "pmap/characters.ts",
    find: '"0123456789abcdef".indexOf',
    replace: '"0123456789abcdefg".indexOf',
  },
  {
    id: "pmap-digit-colon",
    what: "A colon counts as a digit",
    file: "pmap/characters.ts",
    find: "byte >= 0x30 && byte <= 0x39;",
    replace: "byte >= 0x30 && byte <= 0x3a;",
  },
  {
    id: "pmap-wide-character",
    what: "In UTF-16, the high byte of a character is ignored",
    file: "pmap/encodings.ts",
    find: "others === 0 ? body[at + low]! : OTHER_CHARACTER",
    replace: "body[at + low]!",
  },
  {
    id: "pmap-allocate-claim",
    what: "The search for stray positions allocates by the largest coordinate",
    file: "pmap/frame.ts",
    find: "new Uint32Array(Math.min(length, MAX_SHORT_COORDINATE + 1))",
    replace: "new Uint32Array(length)",
  },
  {
    id: "pmap-write-100",
    what: "The encoder writes the number 100 wrongly",
    file: "pmap/write/text-writer.ts",
    find: "if (value >= 10) this.decimal(Math.floor(value / 10));",
    replace:
      "if (value > 100) this.decimal(Math.floor(value / 10));\n    else if (value >= 10) this.u8(Char.zero + Math.floor(value / 10));",
  },
  {
    id: "pmap-bottom-edge",
    what: "The encoder forgets that a clear bottom row would be cut off",
    file: "pmap/write/transparency.ts",
    find: "anyFromCorner(width, 1) && anyFromCorner(height, width)",
    replace: "anyFromCorner(height, width)",
  },
  {
    id: "json-write-sparse",
    what: "The JSON encoder leaves out every colour of alpha 0, not only 0,0,0,0",
    file: "pmap/write/json.ts",
    find: "color !== 0 || named.has(pixel)",
    replace: "(color & 0xff) !== 0 || named.has(pixel)",
  },
  {
    id: "png-itxt-flag",
    what: "An iTXt chunk is taken for compressed only when its flag is 1",
    file: "png/text.ts",
    find: "fields.compressionFlag !== 0",
    replace: "fields.compressionFlag === 1",
  },
  {
    id: "png-adam7-empty-pass",
    what: "An interlace pass without columns is read",
    file: "png-image/passes.ts",
    find: "width > 0 && height > 0);",
    replace: "width >= 0 && height > 0);",
  },
  {
    id: "png-filter-5",
    what: "Row filter 5 is let through",
    file: "png-image/passes.ts",
    find: "const LAST_FILTER = 4;",
    replace: "const LAST_FILTER = 5;",
  },
  {
    id: "png-key-8-bits",
    what: "A transparent colour is compared by its low bytes alone",
    file: "png-image/paint.ts",
    find: "sample === samples[at + channel]);",
    replace: "(sample & 0xff) === (samples[at + channel]! & 0xff));",
  },
  {
    id: "png-export-alpha",
    what: "The exported tRNS chunk ends at the first opaque entry",
    file: "png-image/export.ts",
    find: "alphas.findLastIndex((alpha) => alpha !== 255) + 1",
    replace: "[...alphas, 255].indexOf(255)",
  },
];
