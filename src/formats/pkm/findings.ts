import type { FindingKind } from "../../core/finding.js";

export const pkmFindings = {
  signature: {
    code: "pkm.header.signature",
    severity: "error",
    title: "Wrong signature or version",
    explanation: "A PKM starts with 50 4B 4D 00. No other version exists, and GrafX2 loads nothing else.",
  },
  headerTruncated: {
    code: "pkm.header.truncated",
    severity: "error",
    title: "The file ends before its pixels",
    explanation: "The file is cut inside the 780-byte header or the post-header, so it holds no pixel at all.",
  },
  zeroSize: {
    code: "pkm.header.zero-size",
    severity: "error",
    title: "Width or height is 0",
    explanation: "No reader accepts an empty picture. kt-repair can work the size out from the pixel data.",
  },
  equalMarkers: {
    code: "pkm.header.equal-markers",
    severity: "warning",
    title: "The two marker bytes are equal",
    explanation: "Readers take every marker for a byte run, so no word run can be written. GrafX2 never does this.",
  },
  paletteRange: {
    code: "pkm.palette.out-of-range",
    severity: "error",
    title: "A palette value is over 63",
    explanation:
      "Components are 6-bit VGA values. Readers disagree on larger ones, so pixels of those colours are not trusted. We show them as GrafX2 does.",
  },
  fieldOverrun: {
    code: "pkm.field.overrun",
    severity: "error",
    title: "A post-header field reaches into the pixels",
    explanation: "Either the field's size or the post-header's size is wrong. GrafX2 refuses such a file.",
  },
  fieldSize: {
    code: "pkm.field.size",
    severity: "error",
    title: "A known field has the wrong size",
    explanation: "The screen size takes 4 bytes and the back colour 1. GrafX2 refuses other sizes.",
  },
  fieldUnknown: {
    code: "pkm.field.unknown",
    severity: "note",
    title: "Unknown post-header field",
    explanation: "The format allows new fields, and readers step over them. No known writer makes any.",
  },
  longComment: {
    code: "pkm.field.long-comment",
    severity: "warning",
    title: "The comment is longer than 32 bytes",
    explanation: "The format allows up to 255 bytes, but GrafX2 fails to load a file with more than 32.",
  },
  streamTruncated: {
    code: "pkm.stream.truncated",
    severity: "error",
    title: "The pixel data ends early",
    explanation:
      "The file ends before width x height pixels are out. It was cut, or lost bytes on the way. GrafX2 shows such a file without complaint, with the rest in colour 0.",
  },
  streamOverrun: {
    code: "pkm.stream.overrun",
    severity: "error",
    title: "A run passes the last pixel",
    explanation:
      "The runs add up to more than width x height, so a count or the size is wrong, or bytes were inserted. Everything after that place is shifted. The stream cannot say where it is; pixels are distrusted from the row where the picture visibly slips, or else only in the last run.",
  },
  emptyRun: {
    code: "pkm.stream.empty-run",
    severity: "warning",
    title: "A run has a count of 0",
    explanation: "It makes no pixel. Readers accept it, but no known writer makes one, so it may be a changed byte.",
  },
  trailingData: {
    code: "pkm.trailing-data",
    severity: "warning",
    title: "Bytes follow the last pixel",
    explanation:
      "Readers ignore them. They are often the slack of a disk cluster, but they also appear when damage makes the picture fill up too soon.",
  },
} as const satisfies Record<string, FindingKind>;
