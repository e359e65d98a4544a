import { toHex } from "../../core/bytes.js";
import type { Node, Span } from "../../core/node.js";
import { printable } from "../../core/printable.js";

/** The first bytes of a span, as many as fit `width`. */
export function bytesText(bytes: Uint8Array, { offset, length }: Span, width: number, separator = " "): string {
  const room = Math.floor((width - 1 + separator.length) / (2 + separator.length));
  return toHex(bytes.subarray(offset, offset + Math.min(length, room)), separator) + (length > room ? "…" : "");
}

export const valueText = ({ value }: Node): string => (value === undefined ? "" : printable(String(value)));

/** What this value means, then as many whole sentences of the field's doc as fit `room`: at least one. */
export function meaningText({ meaning, doc }: Node, room = Number.POSITIVE_INFINITY): string {
  const sentences = doc?.split(/(?<=[.!?]) (?=[A-Z\d])/) ?? [];
  let text = [meaning, sentences.shift()].filter(Boolean).join(". ");
  for (const sentence of sentences) {
    const longer = `${text} ${sentence}`;
    if (longer.length > room) break;
    text = longer;
  }
  return printable(text);
}
