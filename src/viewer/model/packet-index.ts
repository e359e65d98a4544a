import { endOf, type Span } from "../../core/node.js";
import { type Packet, PacketLog } from "../../core/packets.js";
import { firstWhere } from "./span-index.js";

/** Ranks from `first` up to, but not including, `end`. */
export interface RankRange {
  first: number;
  end: number;
}

/** A picture's packets in file order, which need not be the order of decoding. A place in that order is a rank. */
export class PacketIndex {
  /** The log's index for each rank; absent when they are the same. */
  private readonly order?: Uint32Array;
  private readonly offsets: Uint32Array;

  constructor(readonly log: PacketLog = new PacketLog([])) {
    const offsets = new Uint32Array(log.length);
    let sorted = true;
    for (let index = 0; index < log.length; index++) {
      offsets[index] = log.at(index).offset;
      if (index > 0 && offsets[index]! < offsets[index - 1]!) sorted = false;
    }
    if (!sorted) this.order = offsets.map((_, index) => index).sort((a, b) => offsets[a]! - offsets[b]! || a - b);
    this.offsets = this.order?.map((index) => offsets[index]!) ?? offsets;
  }

  at(rank: number): Packet {
    return this.log.at(this.order?.[rank] ?? rank);
  }

  rankOf({ index, offset }: Packet): number {
    let rank = this.firstFrom(offset);
    while (this.order && this.order[rank] !== index) rank++;
    return this.order ? rank : index;
  }

  startingIn(span: Span): RankRange {
    return { first: this.firstFrom(span.offset), end: this.firstFrom(endOf(span)) };
  }

  /** Also the packets that start before the span and reach into it. */
  touching(span: Span): RankRange {
    const range = this.startingIn(span);
    while (span.length > 0 && range.first > 0 && endOf(this.at(range.first - 1)) > span.offset) range.first--;
    return range;
  }

  *within({ first, end }: RankRange): Generator<Packet> {
    for (let rank = first; rank < end; rank++) yield this.at(rank);
  }

  private firstFrom(offset: number): number {
    return firstWhere(this.offsets.length, (rank) => this.offsets[rank]! >= offset);
  }
}
