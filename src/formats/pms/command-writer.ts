import type { ByteWriter } from "../../core/byte-writer.js";
import { type Depth, LEAST_COUNT, Opcode } from "./commands.js";

export type PmsPixels = Uint8Array | Uint16Array;

/** Stands for a pixel written as itself, beside the real opcodes. */
export const LITERAL = 0;
export const LONGEST_GROUP = 256;

export interface CommandShape {
  opcode: number;
  /** The pixel counts that it can stand for: from `least` to `most`, in steps of `step`. */
  least: number;
  most: number;
  step: number;
  bytes: number;
}

/** The four counted commands of a depth. */
export function commandShapes(depth: Depth): Record<"above" | "twoAbove" | "run" | "pairRun", CommandShape> {
  const { copy, run, pairs } = LEAST_COUNT[depth];
  const shape = (opcode: number, least: number, step: number, operands: number): CommandShape => ({
    opcode,
    least: least * step,
    most: (least + 255) * step,
    step,
    bytes: 2 + (operands * depth) / 8,
  });
  return {
    above: shape(Opcode.above, copy, 1, 0),
    twoAbove: shape(Opcode.twoAbove, copy, 1, 0),
    run: shape(Opcode.run, run, 1, 1),
    pairRun: shape(Opcode.pairRun, pairs, 2, 2),
  };
}

/** Turns the commands that a packer chooses into bytes. */
export class CommandWriter {
  readonly depth: Depth;

  constructor(
    readonly pixels: PmsPixels,
    readonly width: number,
    private readonly out: ByteWriter,
  ) {
    this.depth = pixels instanceof Uint16Array ? 16 : 8;
  }

  needsEscape(at: number): boolean {
    return (this.pixels[at]! & 0xff) >= Opcode.escape;
  }

  /**
   * FB or FA if one of them gives this pixel, or else LITERAL. In the last column FA wraps to the row's own first
   * pixel, which at width 1 would be the pixel itself.
   */
  diagonalCopy(at: number, allowsAboveRight: boolean): number {
    const { pixels, width, depth } = this;
    if (depth === 8) return LITERAL;
    if (at > width && pixels[at] === pixels[at - width - 1] && at % width !== 0) return Opcode.aboveLeft;
    const matches = width > 1 && at + 1 >= width && pixels[at] === pixels[at - width + 1];
    return matches && allowsAboveRight ? Opcode.aboveRight : LITERAL;
  }

  write(opcode: number, at: number, count: number): void {
    const least = LEAST_COUNT[this.depth];
    if (opcode !== LITERAL) this.out.u8(opcode);
    else if (this.needsEscape(at)) this.out.u8(Opcode.escape);
    if (opcode >= Opcode.twoAbove) this.out.u8(count - least.copy);
    else if (opcode === Opcode.group) this.writeGroup(at, count);
    else if (opcode === LITERAL) this.writePixel(at);
    else if (opcode === Opcode.run) {
      this.out.u8(count - least.run);
      this.writePixel(at);
    } else if (opcode === Opcode.pairRun) {
      this.out.u8(count / 2 - least.pairs);
      this.writePixel(at);
      this.writePixel(at + 1);
    }
  }

  private writePixel(at: number): void {
    if (this.depth === 8) this.out.u8(this.pixels[at]!);
    else this.out.u16le(this.pixels[at]!);
  }

  private writeGroup(at: number, count: number): void {
    const first = this.pixels[at]!;
    this.out.u8(count - 1).u8(((first >> 8) & 0xe0) | ((first >> 6) & 0x18) | ((first >> 2) & 0x07));
    for (let step = 0; step < count; step++) {
      const pixel = this.pixels[at + step]!;
      this.out.u8(((pixel >> 5) & 0xc0) | ((pixel >> 3) & 0x3c) | (pixel & 0x03));
    }
  }
}
