// Foreign bytes decode as literal pixels, among them stretches that the file's writer would have packed.
import { PacketLog } from "../../core/packets.js";

/** So many packets show that the writer packs what it can. */
const PACKETS_THAT_SHOW_A_HABIT = 8;
/** With this many, even a single breach among further packets is damage. */
const PACKETS_THAT_PROVE_A_HABIT = 64;
/** A writer who packs at whim goes on doing so; after a cut, few packets follow. */
const LEAST_DECLINE = 3;

/** A trace sink that keeps no packets: a subclass judges each in `add`, and calls `keep` or `breach`. */
export abstract class HabitWatch extends PacketLog {
  private before = 0;
  private after = 0;
  private brokenAt: number | undefined;

  /** Whether the last `length` bytes, with so many `packets`, are packed like the `total` that they are part of. */
  protected packsAsBefore(packets: number, length: number, total: number): boolean {
    const isAsDense = packets * total * LEAST_DECLINE >= this.before * length;
    return this.isKept && packets >= PACKETS_THAT_SHOW_A_HABIT && isAsDense;
  }

  get isKept(): boolean {
    return this.brokenAt === undefined;
  }

  /** Says where the stream that starts at `start` stops following a rule that it had followed, if it does. */
  fault(start: number): string | undefined {
    const { before, after, brokenAt } = this;
    if (brokenAt === undefined || before < PACKETS_THAT_SHOW_A_HABIT) return undefined;
    if (after * LEAST_DECLINE > before && before < PACKETS_THAT_PROVE_A_HABIT) return undefined;
    return `near byte ${start + brokenAt} of the file, the data stops following its writer's rule`;
  }

  protected keep(): void {
    if (this.brokenAt === undefined) this.before++;
    else this.after++;
  }

  protected breach(offset: number): void {
    this.brokenAt ??= offset;
  }
}

/** Where `count` values in a row, each of `size` bytes, agree in the bits of `mask`; -1 if nowhere. */
export function findRepeat(data: Uint8Array, from: number, to: number, count: number, size = 1, mask = 0xffff): number {
  let previous = -1;
  for (let at = from, repeats = 0; at < to; at += size) {
    const value = (size === 1 ? data[at]! : data[at]! | (data[at + 1]! << 8)) & mask;
    repeats = value === previous ? repeats + 1 : 1;
    if (repeats === count) return at - (count - 1) * size;
    previous = value;
  }
  return -1;
}
