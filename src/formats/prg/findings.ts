import type { FindingKind } from "../../core/finding.js";

export const prgFindings = {
  head: {
    code: "prg.head",
    severity: "error",
    title: "The first section is no head",
    explanation:
      "A program starts with the tag D000D000 or D000D00D and at least 4 bytes of version numbers. The other sections are still read.",
  },
  truncated: {
    code: "prg.truncated",
    severity: "error",
    title: "The program ends early",
    explanation:
      "The file ends inside a section, or before the eight zero bytes that close it, or it holds only zeros from the middle of a section on. The pictures before the cut are sound.",
  },
  sectionChain: {
    code: "prg.section.broken-chain",
    severity: "error",
    title: "A section does not end where the next begins",
    explanation:
      "Sections lie back to back. Either a length or a tag was changed, or bytes were lost or inserted. Reading goes on at the next known tag. When pictures have moved, they are read where they now lie, and the error stands in the last one that has not.",
  },
  table: {
    code: "prg.table.damaged",
    severity: "error",
    title: "A resource table leads nowhere",
    explanation:
      "A table passes the end of its section, or an entry leads outside it, into another resource, or to something that is not what its type says. Pictures are then found by their signatures, and may lack their names.",
  },
  symbols: {
    code: "prg.symbols.damaged",
    severity: "error",
    title: "The symbol table is damaged",
    explanation: "Every symbol leads to a string in the same section. No pixel is affected, but names may be lost.",
  },
  resourceType: {
    code: "prg.resource.unknown-type",
    severity: "warning",
    title: "A resource of an unknown type",
    explanation:
      "The known types are 0 to 4: picture, string, font, JSON and animation. Another means a newer compiler or a changed byte.",
  },
  unlisted: {
    code: "prg.picture.unlisted",
    severity: "warning",
    title: "No table leads to a picture",
    explanation:
      "The compiler lists every picture, so a table or a tag was probably changed. The picture was found by its signature and is read all the same.",
  },
  packedImage: {
    code: "prg.packed.damaged",
    severity: "error",
    title: "A packed picture is damaged",
    explanation:
      "A packed picture is a 22-byte header and a PNG file. The header must fit the file, and the file's chunks must be whole and match their checksums.",
  },
  packedKind: {
    code: "prg.packed.not-png",
    severity: "warning",
    title: "A packed picture is no PNG",
    explanation:
      "Only PNG files are known inside packed pictures. The data is not checked, and can be extracted as it is.",
  },
  trailingData: {
    code: "prg.trailing-data",
    severity: "warning",
    title: "Bytes follow the program",
    explanation: "They come after the eight closing zero bytes, and are often the slack of a disk cluster.",
  },
} as const satisfies Record<string, FindingKind>;
