import type { FindingKind } from "../../core/finding.js";

/** Raised for files that are read with a user's own .ksy. */
export const userSpecFindings = {
  truncated: {
    code: "ksy.truncated",
    severity: "error",
    title: "The file ends inside a field",
    explanation:
      "The spec asks for more bytes than the file has. It is cut, or a size, count or offset before this field is wrong.",
  },
  overrun: {
    code: "ksy.overrun",
    severity: "error",
    title: "A field passes the end of its substream",
    explanation:
      "The field needs more bytes than the enclosing `size` gives it, or its own size or position is negative.",
  },
  contents: {
    code: "ksy.contents",
    severity: "error",
    title: "Fixed bytes differ",
    explanation:
      "A `contents` field, usually a signature, has other bytes. The file is damaged or of another format; reading stops here.",
  },
  invalid: {
    code: "ksy.invalid",
    severity: "error",
    title: "A value breaks its `valid` rule",
    explanation: "The spec restricts this field, and the value is outside what it allows. Reading stops here.",
  },
  process: {
    code: "ksy.process",
    severity: "error",
    title: "Processed data cannot be unpacked",
    explanation: "The bytes of a `process: zlib` field are no complete zlib stream.",
  },
  expression: {
    code: "ksy.expression",
    severity: "error",
    title: "An expression that the sequence needs fails",
    explanation:
      "It uses a field that is absent, an index past a list's end, or a byte order that no case selects. Either the data is wrong, or the spec does not cover this file.",
  },
  instance: {
    code: "ksy.instance",
    severity: "note",
    title: "An instance cannot be worked out",
    explanation:
      "Every instance is evaluated, also those that a program would only use in some files. This one's expression fails here, which need not be a fault of the file.",
  },
  cycle: {
    code: "ksy.cycle",
    severity: "warning",
    title: "An instance leads back to a structure around it",
    explanation:
      "The structure is shown once. Some formats link back on purpose; in others, a loop hangs their readers.",
  },
  unclaimed: {
    code: "ksy.unclaimed",
    severity: "warning",
    title: "Bytes that the spec does not describe",
    explanation: "They are shown as gaps. They may be padding, a part that the spec leaves out, or foreign data.",
  },
  tooMuchWork: {
    code: "limit.fields",
    severity: "error",
    title: "The spec makes too many fields of this file",
    explanation:
      "A huge count, an endless `repeat`, nesting more than 500 deep or data that unpacks to more than 256 MiB ends the reading, and no verdict is given. `--max-fields` raises the number of fields.",
  },
} as const satisfies Record<string, FindingKind>;
