import type { PixelRange } from "../../core/finding.js";

/** Ordered, so that a pixel which is both lit and a source counts as lit. */
export const Mark = { none: 0, source: 1, lit: 2 } as const;

/** The ends are included. */
export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** The pixels of one picture that a selection lights up. */
export class PixelMarks {
  readonly marks: Uint8Array;
  litCount = 0;
  /** Around the lit pixels. */
  box?: Box;

  constructor(
    readonly width: number,
    height: number,
  ) {
    this.marks = new Uint8Array(width * height);
  }

  light({ first, count }: PixelRange): void {
    const end = Math.min(first + count, this.marks.length);
    if (end <= first) return;
    for (let pixel = first; pixel < end; pixel++) {
      if (this.marks[pixel] !== Mark.lit) this.litCount++;
      this.marks[pixel] = Mark.lit;
    }
    this.enclose(first, end - 1);
  }

  markSource({ first, count }: PixelRange): void {
    const end = Math.min(first + count, this.marks.length);
    for (let pixel = Math.max(0, first); pixel < end; pixel++) this.marks[pixel] ||= Mark.source;
  }

  private enclose(first: number, last: number): void {
    const top = Math.floor(first / this.width);
    const bottom = Math.floor(last / this.width);
    const left = top === bottom ? first % this.width : 0;
    const right = top === bottom ? last % this.width : this.width - 1;
    this.box ??= { left, top, right, bottom };
    this.box.left = Math.min(this.box.left, left);
    this.box.top = Math.min(this.box.top, top);
    this.box.right = Math.max(this.box.right, right);
    this.box.bottom = Math.max(this.box.bottom, bottom);
  }
}
