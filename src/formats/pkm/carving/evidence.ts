import type { Grafx2Pkm } from "../../../generated/specs/grafx2_pkm.js";
import { LONGEST_PACKED_REPEAT } from "../../carving/fill.js";
import type { ForeignTail } from "../../carving/foreign-tail.js";
import { findRepeat, HabitWatch } from "../../carving/habit.js";
import { PKM_PACKETS, PkmPacket } from "../unpack.js";

const SHORTEST_RUN = 3;
const SHORTEST_WORD_RUN = 0x100;
/** Foreign noise of this length holds a marker 98 times in 100. */
const NOISE_WITH_A_MARKER = 512;

/** GrafX2 packs from three pixels on, in the shortest packet. Another writer may start later, or anew in each row. */
export class PkmWatch extends HabitWatch {
  private shortestRun = LONGEST_PACKED_REPEAT;
  private tailRuns = 0;
  private tailHasLongRun = false;

  constructor(
    private readonly file: Grafx2Pkm,
    /** Where a doubtful tail starts in the stream. */
    private readonly tailStart = file.pixelData.length,
  ) {
    super(PKM_PACKETS);
  }

  /** Whether the doubtful tail, of `length` bytes, is the writer's work after all. */
  owns(kind: ForeignTail["kind"], length: number): boolean {
    if (kind === "other data") return this.packsAsBefore(this.tailRuns, length, this.tailStart + length);
    // Foreign noise holds markers, and most of those open a long run; a picture's own is written around them.
    return kind === "noise" && !this.tailHasLongRun && (this.tailRuns >= 2 || length >= NOISE_WITH_A_MARKER);
  }

  override add(kind: number, offset: number, length: number, first: number, count: number, value?: number): void {
    const { pixelData, width, byteMarker, wordMarker } = this.file;
    if (kind === PkmPacket.literals) {
      const at = length < this.shortestRun ? -1 : findRepeat(pixelData, offset, offset + length, this.shortestRun);
      if (at >= 0 && ((first + at - offset) % width) + this.shortestRun <= Math.max(width, this.shortestRun))
        this.breach(at);
      return;
    }
    if (offset >= this.tailStart) {
      this.tailRuns++;
      this.tailHasLongRun ||= count > SHORTEST_RUN;
    }
    if (count >= SHORTEST_RUN && count < this.shortestRun) this.shortestRun = count;
    const leastForByteRun = value === byteMarker || value === wordMarker ? 1 : SHORTEST_RUN;
    if (count < (kind === PkmPacket.wordRun ? SHORTEST_WORD_RUN : leastForByteRun)) this.breach(offset);
    else this.keep();
  }
}
