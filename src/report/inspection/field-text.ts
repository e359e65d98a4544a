import { toHex } from "../../core/bytes.js";
import { isListItem, type Node, type Span } from "../../core/node.js";
import { printable } from "../../core/printable.js";

/** The first bytes of a span, as many as fit `width`. */
export function bytesText(bytes: Uint8Array, { offset, length }: Span, width: number, separator = " "): string {
  const room = Math.floor((width - 1 + separator.length) / (2 + separator.length));
  return toHex(bytes.subarray(offset, offset + Math.min(length, room)), separator) + (length > room ? "…" : "");
}

export const valueText = ({ value }: Node): string => (value === undefined ? "" : printable(String(value)));

/** What this value means, then as many whole sentences of the field's doc as fit `room`. */
export function meaningText({ name, meaning, doc }: Node, room = Number.POSITIVE_INFINITY): string {
  const [first, ...others] = doc?.split(/(?<=[.!?]) (?=[A-Z\d])/) ?? [];
  let text = [meaning, first].filter(Boolean).join(". ");
  // The items of a list all have the same doc, which is not worth a second line each.
  if (meaning && text.length > (isListItem({ name }) ? room : 2 * room)) return printable(meaning);
  for (const sentence of others) {
    if (text.length + 1 + sentence.length > room) break;
    text += ` ${sentence}`;
  }
  return printable(text);
}
