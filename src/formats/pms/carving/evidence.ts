// Signs that a stream which decodes without fault was cut, and completed by foreign bytes.
import { type ForeignTail, foreignTail, type PixelData, tailFault } from "../../carving/foreign-tail.js";
import { findRepeat, HabitWatch } from "../../carving/habit.js";
import { scratchPixels } from "../../carving/scratch-pixels.js";
import { type Depth, GROUP_MASK, LITERALS, Opcode, PMS_PACKETS } from "../commands.js";
import { type SectionLayout, type StreamSection, unpackSection } from "../sections.js";

/** Every writer packs so many equal pixels, since that saves bytes. */
const PACKED_REPEAT = { 8: 5, 16: 4 } as const;
const PACKED_GROUP = 5;
const ESCAPE = 0;
const GROUP = Opcode.group - Opcode.escape;
/** In foreign noise there are 32 literals to a command; this is far fewer. */
const LITERALS_A_COMMAND = 2;
/** Foreign noise of so many pixels all but surely holds a needless escape, or a command that passes its row. */
const NOISE_WITH_A_COMMAND = 880;

type StreamName = "pixel_data" | "alpha_data";
type Layout = SectionLayout & { depth: Depth };

class PmsWatch extends HabitWatch {
  private hasGroups = false;
  private readonly tail = { literals: 0, commands: 0, escapes: 0, needlessEscapes: 0 };

  constructor(
    private readonly stream: Uint8Array,
    private readonly depth: Depth,
    /** Where a doubtful tail starts in the stream. */
    private readonly tailStart: number,
  ) {
    super(PMS_PACKETS);
  }

  /** Whether the doubtful tail, of `length` bytes, is the writer's work after all. */
  owns(kind: ForeignTail["kind"], length: number): boolean {
    const { literals, commands, escapes, needlessEscapes } = this.tail;
    if (kind === "other data") return this.packsAsBefore(commands, length, this.tailStart + length);
    if (kind !== "noise" || needlessEscapes > 0) return false;
    // A picture's own noise has its high values escaped; foreign noise has them as commands, if at all.
    return escapes > 0 || commands * LITERALS_A_COMMAND > literals || literals >= NOISE_WITH_A_COMMAND;
  }

  override add(kind: number, offset: number, length: number, _first: number, count: number): void {
    if (kind === LITERALS) {
      if (offset + length > this.tailStart) this.tail.literals += count;
      if (count >= PACKED_REPEAT[16]) this.checkLiterals(offset, offset + length);
      return;
    }
    const isNeedless = kind === ESCAPE && this.stream[offset + 1]! < Opcode.escape;
    if (kind === GROUP) this.hasGroups = true;
    if (isNeedless) this.breach(offset);
    else this.keep();
    if (offset < this.tailStart) return;
    this.tail.commands++;
    if (isNeedless) this.tail.needlessEscapes++;
    else if (this.stream[offset] === Opcode.escape) this.tail.escapes++;
  }

  private checkLiterals(from: number, to: number): void {
    const at = this.hasGroups
      ? findRepeat(this.stream, from, to, PACKED_GROUP, 2, GROUP_MASK)
      : findRepeat(this.stream, from, to, PACKED_REPEAT[this.depth], this.depth >> 3);
    if (at >= 0) this.breach(at);
  }
}

export interface WatchedStream extends StreamSection {
  watch: PmsWatch;
}

/** A trial decoding of one stream. `tailStart` counts from the start of the file. */
export function watchStream(
  name: StreamName,
  bytes: Uint8Array,
  header: Layout,
  tailStart = bytes.length,
): WatchedStream {
  const depth = name === "alpha_data" ? 8 : header.depth;
  const start = header.starts[name] ?? 0;
  const watch = new PmsWatch(bytes.subarray(start), depth, tailStart - start);
  const pixels = scratchPixels(depth, header.width * header.height, bytes.length);
  return { ...unpackSection(name, bytes, header, pixels, watch), watch };
}

export function streamFault(
  bytes: Uint8Array,
  stream: WatchedStream,
  header: Layout,
  data: PixelData,
): string | undefined {
  const tail = foreignTail(bytes, data);
  const isOwn = ({ start, kind }: ForeignTail): boolean =>
    watchStream(stream.name as StreamName, bytes, header, start).watch.owns(kind, data.end - start);
  return tail && !isOwn(tail) ? tailFault(tail) : stream.watch.fault(data.start);
}
