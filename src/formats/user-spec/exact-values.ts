import type { Node } from "../../core/node.js";

/** The runtime rounds a 64-bit integer to a double. The bytes give it back exactly, as a decimal string. */
export function restoreWideInteger(node: Node, bytes: Uint8Array): void {
  const { value, offset, length } = node;
  if (typeof value !== "number" || Number.isSafeInteger(value)) return;
  // JSON has no NaN or Infinity.
  if (!Number.isFinite(value)) node.value = String(value);
  if (length !== 8 || !Number.isInteger(value) || offset + length > bytes.length) return;
  const view = new DataView(bytes.buffer, bytes.byteOffset + offset, length);
  const readings = [true, false].flatMap((isLittle) => [view.getBigUint64(0, isLittle), view.getBigInt64(0, isLittle)]);
  const exact = readings.find((reading) => Math.abs(Number(reading) - value) <= Math.abs(value) * Number.EPSILON);
  if (exact !== undefined) node.value = String(exact);
}

/** Gives bit fields the bytes that they really lie in: a parser counts a shared byte only for the first. */
export class BitCursor {
  private spareBits = 0;

  place(node: Node, bits: number | undefined): void {
    if (bits === undefined || node.broken) {
      this.spareBits = 0;
      return;
    }
    const fetched = node.length * 8;
    const sharesByte = this.spareBits > 0 || fetched < bits;
    this.spareBits = (((this.spareBits + fetched - bits) % 8) + 8) % 8;
    if (!sharesByte || node.offset === 0) return;
    node.offset--;
    node.length++;
  }
}
