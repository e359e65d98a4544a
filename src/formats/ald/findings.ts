import type { FindingKind } from "../../core/finding.js";

export const aldFindings = {
  truncated: {
    code: "ald.truncated",
    severity: "error",
    title: "The archive is cut",
    explanation:
      "The file ends before the place where its pointer table puts the footer, or inside the footer. Entries before the cut are still read.",
  },
  obfuscated: {
    code: "ald.table.obfuscated",
    severity: "note",
    title: "The first three bytes carry a known key",
    explanation:
      "Download editions add a key to the first pointer. It is not damage: the pointer follows from the others.",
  },
  firstPointer: {
    code: "ald.table.first-pointer",
    severity: "warning",
    title: "The first pointer is impossible",
    explanation:
      "It may carry the key of a game that we do not know, or be damaged. Its value is worked out from the other pointers, as libsys4 does.",
  },
  pointer: {
    code: "ald.table.pointer",
    severity: "error",
    title: "A pointer is impossible or missing",
    explanation:
      "Pointers rise, stay inside the file, and end with the footer. An entry without a sound pointer cannot be reached; kt-repair rebuilds the table from the entries.",
  },
  linkTarget: {
    code: "ald.link.target",
    severity: "error",
    title: "A link names an entry that does not exist",
    explanation:
      "A file number of this volume leads to entry 0 or past the last entry, so the game would load the wrong bytes.",
  },
  unlinked: {
    code: "ald.link.unlinked",
    severity: "warning",
    title: "An entry has no file number",
    explanation:
      "No link of this volume leads to the entry. A game follows the links of volume A, which may differ; otherwise a link is damaged.",
  },
  entryHeader: {
    code: "ald.entry.header",
    severity: "error",
    title: "An entry header is impossible",
    explanation:
      "Its sizes are too small for a header, or reach past the start of the next entry. The header is overwritten, or bytes before it were lost or inserted.",
  },
  entryName: {
    code: "ald.entry.name",
    severity: "note",
    title: "An entry name is not plain CP932",
    explanation:
      "Nothing marks the encoding, and translated games use others. The name is shown as GBK where that fits, and its bytes are kept. A name with no terminator is reported too.",
  },
  notPicture: {
    code: "ald.entry.not-a-picture",
    severity: "warning",
    title: "An entry named .pms is no PMS picture",
    explanation: "Either it is misnamed, or the start of its data is overwritten.",
  },
  slack: {
    code: "ald.slack",
    severity: "warning",
    title: "Padding is not empty, or a sector is unused",
    explanation:
      "Tables and entries are filled with zeros up to the next sector. Anything else is left over from an editor, or shows that a size or a pointer has changed.",
  },
  footerSignature: {
    code: "ald.footer.signature",
    severity: "error",
    title: "The end of the archive is overwritten",
    explanation:
      "The last pointer leads to bytes that are no footer. The engines never read it, but the end of the file is not what was written. When the other data starts sooner, the error stands where it first shows.",
  },
  shifted: {
    code: "ald.shifted",
    severity: "error",
    title: "Bytes were lost or inserted",
    explanation:
      "From one place on, the entries and the footer all lie sooner or later than their pointers say. They are read where they are, but a game would not find them. A picture that the place falls in is trusted only as far as its own data shows the fault.",
  },
  footerMissing: {
    code: "ald.footer.missing",
    severity: "warning",
    title: "There is no footer",
    explanation:
      "The file ends exactly where the footer would start. arc_conv writes such archives and the engines accept them; xsys35c skips them.",
  },
  footerField: {
    code: "ald.footer.mismatch",
    severity: "warning",
    title: "The footer disagrees with the tables",
    explanation: "Its size or entry count is wrong. The engines never read the footer.",
  },
  footerVolume: {
    code: "ald.footer.volume",
    severity: "note",
    title: "The footer names another volume",
    explanation:
      "ALDExplorer writes volume 1 into every footer. File numbers are taken from the volume whose links fit the entries.",
  },
  trailingData: {
    code: "ald.trailing-data",
    severity: "warning",
    title: "Bytes follow the footer",
    explanation: "The engines ignore them, but tools that look for the footer at the end of the file will not find it.",
  },
} as const satisfies Record<string, FindingKind>;
