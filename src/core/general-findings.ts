import type { FindingKind } from "./finding.js";

/** Findings that belong to no one format. */
export const generalFindings = {
  unrecognized: {
    code: "file.unrecognized",
    severity: "note",
    title: "Not a known format",
    explanation:
      "The content matches none of the supported formats. If only the signature is lost, `--as FORMAT` reads the file anyway and kt-repair can rebuild the header.",
  },
  lookAlike: {
    code: "file.look-alike",
    severity: "note",
    title: "Another format with a similar name or signature",
    explanation:
      "The file seems to be of a format that shares an extension or a signature with a supported one. It is not checked, and nothing suggests that it is damaged.",
  },
  moreFindings: {
    code: "file.more-findings",
    severity: "note",
    title: "Further findings are only counted",
    explanation: "A file lists at most 100 findings of one code. `--max-findings` changes that.",
  },
  tooManyPixels: {
    code: "limit.pixels",
    severity: "error",
    title: "The picture is larger than the limit",
    explanation:
      "The data really expands to more pixels than allowed (64 Mi a picture by default), so it is not decoded and no verdict is given. `--max-pixels` raises the limit.",
  },
  tooManyBytes: {
    code: "limit.bytes",
    severity: "error",
    title: "The file is larger than the limit",
    explanation:
      "Files are read whole, up to 2 GiB by default. `--max-bytes` changes the limit; kt-carve streams an input of any size.",
  },
  unreadable: {
    code: "io.unreadable",
    severity: "error",
    title: "The path cannot be read",
    explanation: "The path is missing, is no regular file, lacks permission, or the disk reported an error.",
  },
  bug: {
    code: "io.internal-error",
    severity: "error",
    title: "The check itself failed",
    explanation:
      "kt-forensics met a bug of its own, or ran out of memory, so the file has no verdict. The other files are still checked, and the exit code is 3. Please report it with the file; `KT_DEBUG=1` shows where it happened.",
  },
} as const satisfies Record<string, FindingKind>;
