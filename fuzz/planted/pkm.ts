import type { PlantedBug } from "./planted-bug.js";

export const pkmBugs: readonly PlantedBug[] = [
  {
    id: "pkm-long-run",
    what: "A run of exactly 65,536 is written as one packet, whose count wraps to 0",
    file: "pkm/pack.ts",
    find: "const LONGEST_WORD_RUN = 0xffff;",
    replace: "const LONGEST_WORD_RUN = 0x10000;",
  },
  {
    id: "pkm-run-256",
    what: "A run of exactly 256 is written with a 1-byte count",
    file: "pkm/pack.ts",
    find: "if (count > LONGEST_BYTE_RUN) out",
    replace: "if (count > LONGEST_BYTE_RUN + 1) out",
  },
  {
    id: "pkm-equal-markers",
    what: "The encoder writes word runs although both markers are equal",
    file: "pkm/pack.ts",
    find: "byteMarker === wordMarker ? LONGEST_BYTE_RUN : LONGEST_WORD_RUN",
    replace: "LONGEST_WORD_RUN",
  },
  {
    id: "pkm-overrun-by-one",
    what: "A last run that passes the picture by one pixel goes unreported",
    file: "pkm/stream-checks.ts",
    find: "} else if (made > total) {",
    replace: "} else if (made > total + 1) {",
  },
  {
    id: "pkm-last-component",
    what: "The palette check skips the last component",
    file: "pkm/header.ts",
    find: "at < rgb.length; at++) if (rgb[at]! > MAX_COMPONENT)",
    replace: "at < rgb.length - 1; at++) if (rgb[at]! > MAX_COMPONENT)",
  },
  {
    id: "pkm-cut-word-run",
    what: "A word run cut before its last byte is read anyway",
    file: "pkm/unpack.ts",
    find: "if (end > size) break;",
    replace: "if (at + 3 > size) break;",
  },
  {
    id: "pkm-empty-run-hang",
    what: "A word run of count 0 is read again and again",
    file: "pkm/unpack.ts",
    find: "    at = end;",
    replace: "    if (isByteRun || count > 0) at = end;",
    amongOthers: "    if (!isByteRun && count === 0) throw new Error();\n    at = end;",
  },
  {
    id: "pkm-short-field",
    what: "A known field that is too short passes",
    file: "pkm/post-header.ts",
    find: "} else if (lenBody !== fixed.size) {",
    replace: "} else if (lenBody !== fixed.size && lenBody > 0) {",
  },
];
