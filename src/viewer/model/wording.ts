import { toHex } from "../../core/bytes.js";
import type { Finding } from "../../core/finding.js";
import type { Node, Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { printable } from "../../core/printable.js";
import { grouped, hex, plural } from "../../core/wording.js";

const LONGEST_VALUE = 400;
const BYTES_QUOTED = 12;

export const offsetName = (offset: number): string => `0x${hex(offset, 1)}`;

export const sizeName = ({ width, height }: { width: number; height: number }): string => `${width}×${height}`;

export const spanName = ({ offset, length }: Span): string =>
  `${length > 0 ? `${plural(length, "byte")} ` : ""}at ${grouped(offset)} (${offsetName(offset)})`;

export const placeName = ({ offset, line, column }: Finding): string =>
  line === undefined ? offsetName(offset) : `line ${line}:${column ?? 1}`;

/** Never rounds to none or all unless it is so. */
export function shareName(part: number, whole: number): string {
  const percent = (part / whole) * 100;
  if (part > 0 && percent < 0.1) return "<0.1%";
  return `${part === whole ? 100 : Math.min(99.9, percent).toFixed(1)}%`;
}

export function bytesName(bytes: Uint8Array, { offset, length }: Span): string {
  const quoted = toHex(bytes.subarray(offset, offset + Math.min(length, BYTES_QUOTED)), " ");
  return length > BYTES_QUOTED ? `${quoted} …` : quoted;
}

/** A field's value and what it means, safe to show. A leaf without a value shows its bytes. */
export function valueName(node: Node, bytes: Uint8Array): string {
  const value = node.value ?? (node.children?.length ? undefined : bytesName(bytes, node));
  const text = [value, node.meaning].filter((part) => part !== undefined && part !== "").join(" · ");
  return printable(text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text);
}

export const packetSize = ({ bits, length }: Packet): string =>
  bits === undefined ? plural(length, "byte") : plural(bits, "bit");
