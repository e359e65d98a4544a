import { endOf, type Span } from "../../src/core/node.js";
import { numberBytes } from "./layout.js";
import { crcOf, type Link } from "./links.js";

interface Edit extends Span {
  inserted: ArrayLike<number>;
  /** List items that it adds, or takes away. */
  items: number;
}

/** Changes to a file. All are given in the original's offsets, so its layout holds however many are made. */
export class Draft {
  private readonly edits: Edit[] = [];

  constructor(private readonly original: Uint8Array) {}

  /** Has no effect where an earlier change already stands. */
  replace({ offset, length }: Span, inserted: ArrayLike<number>, items = 0): void {
    const edit = { offset, length: Math.min(length, this.original.length - offset), inserted, items };
    if (edit.length >= 0 && !this.touches(edit)) this.edits.push(edit);
  }

  overwrite(offset: number, values: ArrayLike<number>): void {
    this.replace({ offset, length: values.length }, values);
  }

  insert(offset: number, values: ArrayLike<number>, items = 0): void {
    this.replace({ offset, length: 0 }, values, items);
  }

  /** The changed file. The fields in `links` are mended, except those that were changed on purpose. */
  finish(links: readonly Link[] = []): Uint8Array {
    this.edits.sort((a, b) => a.offset - b.offset || a.length - b.length);
    const bytes = new Uint8Array(this.original.length + this.growth(0, Number.POSITIVE_INFINITY));
    let [from, to] = [0, 0];
    for (const edit of this.edits) {
      bytes.set(this.original.subarray(from, edit.offset), to);
      to += edit.offset - from;
      bytes.set(edit.inserted, to);
      to += edit.inserted.length;
      from = endOf(edit);
    }
    bytes.set(this.original.subarray(from), to);
    // A checksum may cover a size.
    for (const link of links) if (link.kind !== "crc") this.mend(bytes, link);
    for (const link of links) if (link.kind === "crc") this.mend(bytes, link);
    return bytes;
  }

  private touches(span: Span): boolean {
    return this.edits.some((edit) => edit.offset < endOf(span) && span.offset < endOf(edit));
  }

  /** How much longer the original's bytes from `start` to `end` have become. */
  private growth(start: number, end: number): number {
    let growth = 0;
    for (const edit of this.edits) {
      if (edit.offset >= start && edit.offset < end) growth += edit.inserted.length;
      growth -= Math.max(0, Math.min(end, endOf(edit)) - Math.max(start, edit.offset));
    }
    return growth;
  }

  private mend(bytes: Uint8Array, { kind, field, start, end, unit }: Link): void {
    const inside = this.edits.filter((edit) => edit.offset < end && endOf(edit) >= start);
    if (inside.length === 0 || this.touches(field)) return;
    const fieldAt = field.offset + this.growth(0, field.offset + 1);
    let value = field.value;
    if (kind === "crc") value = crcOf(bytes.subarray(start + this.growth(0, start), fieldAt));
    else if (kind === "count") value += inside.reduce((sum, { items }) => sum + items, 0);
    else value += Math.round(this.growth(start, end) / unit);
    bytes.set(numberBytes(field, value), fieldAt);
  }
}
