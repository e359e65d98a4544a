import type { Finding } from "../../core/finding.js";
import type { Node, Span } from "../../core/node.js";
import type { Packet } from "../../core/packets.js";
import { printable } from "../../core/printable.js";
import { grouped, hex, plural } from "../../core/wording.js";

const LONGEST_VALUE = 400;

export const offsetName = (offset: number): string => `0x${hex(offset, 1)}`;

export const sizeName = ({ width, height }: { width: number; height: number }): string => `${width}×${height}`;

export const spanName = ({ offset, length }: Span): string =>
  `${plural(length, "byte")} at ${grouped(offset)} (${offsetName(offset)})`;

export const placeName = ({ offset, line, column }: Finding): string =>
  line === undefined ? offsetName(offset) : `line ${line}:${column ?? 1}`;

/** Never rounds to none or all unless it is so. */
export function shareName(part: number, whole: number): string {
  const percent = (part / whole) * 100;
  if (part > 0 && percent < 0.1) return "<0.1%";
  return `${part === whole ? 100 : Math.min(99.9, percent).toFixed(1)}%`;
}

/** A field's value and what it means, safe to show. */
export function valueName({ value, meaning }: Node): string {
  const text = [value, meaning].filter((part) => part !== undefined).join(" · ");
  return printable(text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text);
}

export const packetSize = ({ bits, length }: Packet): string =>
  bits === undefined ? plural(length, "byte") : plural(bits, "bit");
