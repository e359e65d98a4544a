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

  matchesAboveLeft(at: number): boolean {
    return at > this.width && at % this.width !== 0 && this.pixels[at] === this.pixels[at - this.width - 1];
  }

  /** In the last column this is the row's own first pixel; at width 1 it would be the pixel itself. */
  matchesAboveRight(at: number): boolean {
    return this.width > 1 && at + 1 >= this.width && this.pixels[at] === this.pixels[at - this.width + 1];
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

/** How far back a pixel's twin lies for a command, and how many leading pixels need none. */
export function repeatOf(opcode: number, width: number): { distance: number; free: number } {
  if (opcode >= Opcode.twoAbove) return { distance: opcode === Opcode.above ? width : 2 * width, free: 0 };
  return opcode === Opcode.run ? { distance: 1, free: 1 } : { distance: 2, free: 2 };
}
