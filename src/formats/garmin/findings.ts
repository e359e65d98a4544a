import type { FindingKind } from "../../core/finding.js";

export const garminFindings = {
  signature: {
    code: "garmin.header.signature",
    severity: "error",
    title: "Wrong signature",
    explanation: "A bitmap block starts with 0C 11 EE 5E. The rest is still read, and kt-repair can put it right.",
  },
  headerTruncated: {
    code: "garmin.header.truncated",
    severity: "error",
    title: "The block ends inside its header",
    explanation: "The block is cut inside its first 21 bytes, so it holds no pixel at all.",
  },
  zeroSize: {
    code: "garmin.header.zero-size",
    severity: "error",
    title: "Width or height is 0",
    explanation: "The compiler makes no empty picture. kt-repair can work the size out from the other fields.",
  },
  depth: {
    code: "garmin.header.depth",
    severity: "error",
    title: "Impossible bits a pixel",
    explanation: "A pixel has 1, 2, 4, 8 or 16 bits. With any other depth the rows cannot be read.",
  },
  shortStride: {
    code: "garmin.header.short-stride",
    severity: "error",
    title: "The stride is too short for a row",
    explanation: "A row needs width x depth / 8 bytes, rounded up. The stride, the width or the depth is wrong.",
  },
  longStride: {
    code: "garmin.header.long-stride",
    severity: "warning",
    title: "Rows have 32 or more bytes of padding",
    explanation:
      "The compiler pads rows to a multiple of at most 32 bytes. More is readable, but suggests that the width or the depth was changed.",
  },
  api1Header: {
    code: "garmin.header.api1-mismatch",
    severity: "error",
    title: "The header is of neither known form",
    explanation:
      "Offset 12 holds FFFF. Only API 1.0 and 1.1 put a padded width there, which is at least the width and is followed by the height again.",
  },
  flags: {
    code: "garmin.header.unknown-flags",
    severity: "warning",
    title: "Flags that no known compiler sets",
    explanation:
      "A bit is new, or comes without the bits that always go with it. It may be a newer compiler or a changed byte. The known bits are obeyed and all are kept.",
  },
  sizeMismatch: {
    code: "garmin.size.mismatch",
    severity: "error",
    title: "The size field disagrees with the body",
    explanation:
      "The size field must equal 13 plus the body as stored. Either it or one of height, stride, map length and flags is wrong. Pixels are trusted only if the data ends just where the body does.",
  },
  sizeExcess: {
    code: "garmin.size.api2-excess",
    severity: "note",
    title: "The size field is 4 too large",
    explanation: "The compiler of API 2.2 writes this for every block with an alpha map. Nothing is missing.",
  },
  truncated: {
    code: "garmin.body.truncated",
    severity: "error",
    title: "The block ends early",
    explanation:
      "The data ends before the size that the header gives. It was cut, or lost bytes on the way. A pixel is trusted only if both its colour and its alpha are there.",
  },
  mapEntry: {
    code: "garmin.map.wide-entry",
    severity: "warning",
    title: "A transform map entry is no known colour value",
    explanation: "An entry is a value of at most 16 bits, or FFFFFFFF for transparent. Others suggest a changed byte.",
  },
  indexRange: {
    code: "garmin.pixel.past-map",
    severity: "error",
    title: "A pixel lies past the transform map",
    explanation: "With a transform map, every pixel is an index into it. Pixels past its end show as transparent.",
  },
  padding: {
    code: "garmin.row.padding",
    severity: "warning",
    title: "Row padding is not the compiler's",
    explanation:
      "Padding is ones at 16 bits a pixel and in API 1, and otherwise zeros. No reader looks at it, but other values mean another writer, a wrong width, or rows that were overwritten or shifted.",
  },
  shifted: {
    code: "garmin.row.shifted",
    severity: "error",
    title: "Bytes were lost or inserted in the rows",
    explanation:
      "The block is shorter or longer than its header says, and from one row on, the padding of the rows lies off by just as much. The pixels from there on are out of place; kt-repair can move them back.",
  },
  alphaRange: {
    code: "garmin.alpha.out-of-range",
    severity: "warning",
    title: "An alpha byte is over 128",
    explanation:
      "Alpha runs from 0, opaque, to 128, clear. Greater values are read as clear. They come of damage, or of a writer that took the range to be 0 to 255.",
  },
  alphaForm: {
    code: "garmin.alpha.unusual-form",
    severity: "warning",
    title: "An alpha map on colours other than RGB565",
    explanation: "The compiler adds an alpha map only to 16-bit RGB565 pixels. It is applied all the same.",
  },
  lzwHeader: {
    code: "garmin.lzw.header",
    severity: "error",
    title: "The LZW header is impossible",
    explanation:
      "The stream starts with 10 hex and a greatest code width of at most 16 bits, which must leave room for the byte map and the end code. Otherwise nothing can be expanded.",
  },
  lzwByteMap: {
    code: "garmin.lzw.byte-map",
    severity: "warning",
    title: "The LZW byte map is not ascending",
    explanation:
      "The compiler lists each byte once, in ascending order. Any order can be read, but a changed byte here alters pixels all over the picture.",
  },
  lzwBadCode: {
    code: "garmin.lzw.bad-code",
    severity: "error",
    title: "An LZW code names no string",
    explanation:
      "A code may name a byte, an earlier string or the string that it defines. Expansion stops at any other; kt-repair goes on from the next dictionary reset.",
  },
  lzwShort: {
    code: "garmin.lzw.short",
    severity: "error",
    title: "The LZW stream makes too little",
    explanation:
      "The block is as long as it says, but its codes end before the body is complete. A code was changed, which shifts all that follows it, or the header claims too much.",
  },
  lzwOverrun: {
    code: "garmin.lzw.overrun",
    severity: "error",
    title: "The LZW stream makes too much",
    explanation:
      "Codes go on after the body is complete. A code was changed, which shifts all that follows it, or the header claims too little.",
  },
  lzwNoEnd: {
    code: "garmin.lzw.no-end-code",
    severity: "warning",
    title: "The LZW end code is missing",
    explanation: "No pixel is lost, but the compiler always writes the end code.",
  },
  trailingData: {
    code: "garmin.trailing-data",
    severity: "warning",
    title: "Bytes follow the block",
    explanation:
      "Readers ignore them. They are often the slack of a disk cluster, but they also appear when bytes were inserted into the rows, which shifts the rest of the picture.",
  },
  colorMode: {
    code: "garmin.color.assumed",
    severity: "note",
    title: "The colour mode is a guess",
    explanation:
      "The palette or colour layout belongs to the watch, and the file does not name it. It is chosen from the flags, the transform map and the pixel values of all bitmaps in the file. `--color-mode` overrides the choice.",
  },
} as const satisfies Record<string, FindingKind>;
