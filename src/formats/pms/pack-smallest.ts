import { type CommandShape, type CommandWriter, commandShapes, LITERAL, LONGEST_GROUP } from "./command-writer.js";
import { GROUP_MASK, Opcode } from "./commands.js";

const GROUP: CommandShape = { opcode: Opcode.group, least: 1, most: LONGEST_GROUP, step: 1, bytes: 3 };

/** How far back a pixel's twin lies for a command, and how many leading pixels need none. */
function repeatOf(opcode: number, width: number): { distance: number; free: number } {
  if (opcode >= Opcode.twoAbove) return { distance: opcode === Opcode.above ? width : 2 * width, free: 0 };
  return opcode === Opcode.run ? { distance: 1, free: 1 } : { distance: 2, free: 2 };
}

/** The cheapest column in a window that only ever slides left. */
class SlidingMinimum {
  private readonly columns: Int32Array;
  private readonly costs: Int32Array;
  private oldest = 0;
  private end = 0;

  constructor(width: number) {
    this.columns = new Int32Array(width + 1);
    this.costs = new Int32Array(width + 1);
  }

  clear(): void {
    this.oldest = this.end = 0;
  }

  push(column: number, cost: number): void {
    while (this.end > this.oldest && this.costs[this.end - 1]! > cost) this.end--;
    this.columns[this.end] = column;
    this.costs[this.end++] = cost;
  }

  /** Some column up to `last` must have been pushed. */
  cheapestUpTo(last: number): number {
    while (this.columns[this.oldest]! > last) this.oldest++;
    return this.columns[this.oldest]!;
  }
}

/** Follows one kind of command from the right end of a row, and knows the best place for it to stop. */
class Option {
  private readonly distance: number;
  private readonly free: number;
  private readonly mask: number;
  readonly bytesAPixel: number;
  /** One window for each residue of the step, since a pair run ends an even distance away. */
  private readonly windows: SlidingMinimum[];
  private matches = 0;

  constructor(
    readonly shape: CommandShape,
    private readonly writer: CommandWriter,
  ) {
    const isGroup = shape === GROUP;
    ({ distance: this.distance, free: this.free } = repeatOf(isGroup ? Opcode.run : shape.opcode, writer.width));
    this.mask = isGroup ? GROUP_MASK : 0xffff;
    this.bytesAPixel = isGroup ? 1 : 0;
    this.windows = Array.from({ length: shape.step }, () => new SlidingMinimum(writer.width));
  }

  startRow(): void {
    this.matches = 0;
    for (const window of this.windows) window.clear();
  }

  /** Call for every column, right to left. Gives 0 when the command cannot start here. */
  bestCount(rowStart: number, column: number, costs: Int32Array): number {
    const { pixels, width } = this.writer;
    const { least, most, step } = this.shape;
    const at = rowStart + column + this.free;
    const repeats =
      column + this.free < width &&
      at >= this.distance &&
      ((pixels[at]! ^ pixels[at - this.distance]!) & this.mask) === 0;
    this.matches = repeats ? this.matches + 1 : 0;
    const longest = Math.min(most, this.matches + this.free, width - column);
    if (longest < least) return 0;
    const window = this.windows[column % step]!;
    window.push(column + least, costs[column + least]! + (column + least) * this.bytesAPixel);
    return window.cheapestUpTo(column + longest) - column;
  }
}

/** The shortest stream. No command crosses a row end, so each row is a shortest-path problem of its own. */
export function packSmallest(writer: CommandWriter): void {
  const { width, depth, pixels } = writer;
  const shapes = [...Object.values(commandShapes(depth)), ...(depth === 16 ? [GROUP] : [])];
  const options = shapes.map((shape) => new Option(shape, writer));
  /** For each column: the bytes that the rest of the row takes at best, and the command that starts it. */
  const costs = new Int32Array(width + 1);
  const opcodes = new Uint8Array(width);
  const counts = new Uint16Array(width);
  for (let rowStart = 0; rowStart < pixels.length; rowStart += width) {
    for (const option of options) option.startRow();
    for (let column = width - 1; column >= 0; column--) {
      const single = writer.diagonalCopy(rowStart + column, true);
      costs[column] =
        costs[column + 1]! + (single === LITERAL ? depth / 8 + Number(writer.needsEscape(rowStart + column)) : 1);
      opcodes[column] = single;
      counts[column] = 1;
      for (const option of options) {
        const count = option.bestCount(rowStart, column, costs);
        const cost = option.shape.bytes + count * option.bytesAPixel + costs[column + count]!;
        if (cost >= costs[column]!) continue;
        costs[column] = cost;
        opcodes[column] = option.shape.opcode;
        counts[column] = count;
      }
    }
    for (let column = 0; column < width; column += counts[column]!) {
      writer.write(opcodes[column]!, rowStart + column, counts[column]!);
    }
  }
}
