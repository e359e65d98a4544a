import type { FindingKind } from "../../core/finding.js";

/** Signs of damage that break no rule of a format. Each is a warning unless it is proof. */
export const evidenceFindings = {
  unread: {
    code: "evidence.unread",
    severity: "error",
    title: "The disk did not give up these bytes",
    explanation:
      "The ddrescue mapfile given with `--map` lists the range as not read, so whatever stands there is filler. Its pixels are missing, and pixels that are copied from them or placed after them are not trusted. `kt-repair --map` brings back what it can.",
  },
  textMode: {
    code: "evidence.text-mode",
    severity: "error",
    title: "A text-mode transfer turned LF into CR LF",
    explanation:
      "Every 0A byte has a 0D before it, and the file is sound once those are taken out. FTP in ASCII mode and Git's autocrlf do this to binary files. kt-repair undoes it.",
  },
  paddedCut: {
    code: "evidence.padded-cut",
    severity: "error",
    title: "The file was cut, and padded to hide it",
    explanation:
      "Packed pixel data gives way to one filler byte, spelled out, which runs on past the last pixel; or zeros stand where several parts of a container should be. No writer makes that. The padding of a cluster or of an unfinished download stands in for the lost end, so other readers show a blank area without complaint.",
  },
  lineEndings: {
    code: "evidence.line-endings",
    severity: "warning",
    title: "Every LF has a CR before it",
    explanation:
      "That is unlikely in binary data, and suggests a text-mode transfer. It is not proved, because taking the CRs out does not make the file sound, or because there is only one.",
  },
  blank: {
    code: "evidence.blank",
    severity: "warning",
    title: "A stretch of zeros or filler in the pixel data",
    explanation:
      "One byte value repeats where the writer would have packed it, or fills whole 512-byte sectors of an unpacked picture. Recovery tools put this in place of unreadable sectors, and after the end of a cut file. It decodes as pixels, so look at those rows.",
  },
  foreignData: {
    code: "evidence.foreign-data",
    severity: "warning",
    title: "Other data starts on a sector boundary",
    explanation:
      "The pixel data or the palette holds text, the signature of another file, or noise unlike the rest of the picture, starting on a 512-byte boundary. The file was probably fragmented or partly overwritten before it was recovered. Look at those rows.",
  },
  strayIndex: {
    code: "evidence.stray-index",
    severity: "warning",
    title: "A few pixels use a palette entry that was never set",
    explanation:
      "The palette ends in a long row of equal entries, as writers leave the part that a picture does not need, and just one index in that part is used, by very few pixels. A changed byte has this effect.",
  },
  unusualPackets: {
    code: "evidence.unusual-packets",
    severity: "warning",
    title: "Packets that the file's writer does not produce",
    explanation:
      "The stream is legal, and elsewhere it is packed exactly as a known program packs it, but not here. A changed, lost or inserted byte has this effect, as has a patch made with a hex editor.",
  },
} as const satisfies Record<string, FindingKind>;
