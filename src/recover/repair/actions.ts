/** An entry of the list in docs/repair.md. */
export interface ActionKind {
  code: string;
  title: string;
}

/** Actions that mean the same in every format. A repairer lists its own beside them. */
export const commonActions = {
  textMode: { code: "file.text-mode-undone", title: "CRLF was turned back into LF" },
  unread: { code: "file.unread", title: "Bytes that the rescue map calls unread were treated as missing" },
  dropped: { code: "file.bytes-dropped", title: "Bytes that belong to no part of the file were left out" },
  failed: { code: "file.not-repaired", title: "Nothing could be made of the file" },
  signature: { code: "header.signature", title: "The signature or version was restored" },
  size: { code: "header.size", title: "The width or height was worked out from the data" },
  field: { code: "header.field", title: "Another header field was worked out, reset or left out" },
  borrowed: { code: "header.borrowed", title: "A header value was taken from the healthy file" },
  paletteBorrowed: { code: "palette.borrowed", title: "Lost colours were taken from the healthy file" },
  paletteGrey: { code: "palette.grey", title: "Lost colours became grey" },
  resynchronized: { code: "stream.resynchronized", title: "Damaged bytes were skipped, and the rest put in place" },
  corrected: { code: "stream.corrected", title: "A changed or lost byte was worked out" },
  endMissing: { code: "stream.end-missing", title: "The pixel data ends early" },
  filled: { code: "pixels.filled", title: "Lost pixels were made up" },
  ambiguous: { code: "reading.ambiguous", title: "Another reading is about as likely as the one chosen" },
} as const satisfies Record<string, ActionKind>;
