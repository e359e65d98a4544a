import {
  type CommandShape,
  type CommandWriter,
  commandShapes,
  LITERAL,
  LONGEST_GROUP,
  type PmsPixels,
} from "./command-writer.js";
import { GROUP_MASK, Opcode } from "./commands.js";

const SHORTEST_GROUP = 3;
const ALDEXPLORER_SHORTEST_COMMAND = 3;
const ALDEXPLORER_ROOM_FOR_PAIRS = 6;

/** How many pixels from `at` on, up to `most`, equal the one `distance` before them. */
function repeating(pixels: PmsPixels, at: number, distance: number, most: number): number {
  let count = 0;
  while (count < most && pixels[at + count] === pixels[at + count - distance]) count++;
  return count;
}

/** The two known writers. Both go left to right, take the best command at each pixel, and never look back. */
class GreedyPacker {
  private readonly shapes: ReturnType<typeof commandShapes>;
  /** The best command so far at the current pixel. */
  private opcode: number = LITERAL;
  private count = 1;
  private worth = 0;

  constructor(
    private readonly writer: CommandWriter,
    private readonly isAldExplorer: boolean,
  ) {
    this.shapes = commandShapes(writer.depth);
  }

  packRow(start: number): void {
    const { writer } = this;
    const { pixels, width, depth } = writer;
    const end = start + width;
    let looseFrom = start;
    for (let at = start; at < end; ) {
      const pixel = pixels[at];
      const mayRepeat =
        (at + 2 < end && pixel === pixels[at + 2]) ||
        (start >= width && pixel === pixels[at - width]) ||
        (start >= 2 * width && pixel === pixels[at - 2 * width]);
      this.opcode = LITERAL;
      this.count = 1;
      if (mayRepeat) this.choose(at, end - at);
      // For xsys35c a diagonal copy is a candidate too: it saves one byte, and every other saves at least two.
      if (this.opcode === LITERAL && depth === 16 && !this.isAldExplorer)
        this.opcode = writer.diagonalCopy(at, at + 1 < end);
      if (this.opcode !== LITERAL) {
        this.writeLoosePixels(looseFrom, at);
        writer.write(this.opcode, at, this.count);
        looseFrom = at + this.count;
      }
      at += this.count;
    }
    this.writeLoosePixels(looseFrom, end);
  }

  /** The candidates are offered in each writer's own order, since the earlier wins a tie. */
  private choose(at: number, room: number): void {
    const { pixels, width, depth } = this.writer;
    const { above, twoAbove, run, pairRun } = this.shapes;
    const fromAbove = at < width ? 0 : repeating(pixels, at, width, Math.min(room, above.most));
    const fromTwoAbove = at < 2 * width ? 0 : repeating(pixels, at, 2 * width, Math.min(room, twoAbove.most));
    const inRun = 1 + repeating(pixels, at + 1, 1, Math.min(room, run.most) - 1);
    const inPairs = (2 + repeating(pixels, at + 2, 2, Math.min(room, pairRun.most) - 2)) & ~1;
    this.worth = 0;
    if (this.isAldExplorer) {
      this.offer(run, inRun);
      if (room >= ALDEXPLORER_ROOM_FOR_PAIRS) this.offer(pairRun, inPairs);
    }
    this.offer(above, fromAbove);
    this.offer(twoAbove, fromTwoAbove);
    if (!this.isAldExplorer) {
      this.offer(run, inRun);
      if (depth === 8 || inRun === 1) this.offer(pairRun, inPairs);
    }
  }

  /** ALDExplorer goes by the pixels that a command makes, xsys35c by the bytes that it saves. */
  private offer({ opcode, least, bytes }: CommandShape, count: number): void {
    if (count < least || (this.isAldExplorer && count < ALDEXPLORER_SHORTEST_COMMAND)) return;
    const worth = this.isAldExplorer ? count : count * (this.writer.depth >> 3) - bytes;
    if (worth <= this.worth) return;
    this.opcode = opcode;
    this.count = count;
    this.worth = worth;
  }

  private writeLoosePixels(start: number, end: number): void {
    const { writer } = this;
    const { pixels, depth } = writer;
    for (let at = start; at < end; ) {
      const stop = depth === 16 ? Math.min(end - at, LONGEST_GROUP) : 1;
      let count = 1;
      while (count < stop && ((pixels[at + count]! ^ pixels[at]!) & GROUP_MASK) === 0) count++;
      if (count < SHORTEST_GROUP) count = 1;
      const single = this.isAldExplorer && count === 1 ? writer.diagonalCopy(at, true) : LITERAL;
      writer.write(count > 1 ? Opcode.group : single, at, count);
      at += count;
    }
  }
}

export function packGreedily(writer: CommandWriter, ruleName: string): void {
  const packer = new GreedyPacker(writer, ruleName === "aldexplorer");
  for (let start = 0; start < writer.pixels.length; start += writer.width) packer.packRow(start);
}
