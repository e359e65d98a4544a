import type { FindingKind } from "../../core/finding.js";

export const pngFindings = {
  signature: {
    code: "png.signature",
    severity: "error",
    title: "Wrong PNG signature",
    explanation: "A PNG starts with 89 50 4E 47 0D 0A 1A 0A. A text-mode transfer changes these bytes, and others too.",
  },
  truncated: {
    code: "png.truncated",
    severity: "error",
    title: "The PNG ends early",
    explanation: "The file ends before its IEND chunk. A map that lies before the cut is still read in full.",
  },
  crc: {
    code: "png.chunk.crc",
    severity: "error",
    title: "A chunk fails its checksum",
    explanation:
      "Its bytes changed after it was written. If it holds the map, only pixels that the PNG's own picture confirms are trusted.",
  },
  framing: {
    code: "png.chunk.framing",
    severity: "error",
    title: "A chunk does not end where it says",
    explanation:
      "Bytes were lost or inserted, or a chunk's length or type was overwritten. Reading goes on at the next chunk that can be found.",
  },
  pixels: {
    code: "png.pixels",
    severity: "error",
    title: "The PNG's own picture cannot be decoded",
    explanation: "Its header, palette or pixel data is missing or wrong, so the map cannot be compared with it.",
  },
  trailingData: {
    code: "png.trailing-data",
    severity: "warning",
    title: "Bytes follow the IEND chunk",
    explanation: "Readers ignore them. They are often the slack of a disk cluster.",
  },
  textLimit: {
    code: "limit.text",
    severity: "error",
    title: "A compressed text expands beyond the limit",
    explanation:
      "A text chunk is inflated to 16 MiB or 32 times its size, whichever is more. A real map shrinks about four times, so this one was made to exhaust memory.",
  },
} as const satisfies Record<string, FindingKind>;
