// Foreign bytes decode as literal pixels, among them stretches that the file's writer would have packed.
import type { Packet, PacketLog } from "../../core/packets.js";

/** So many packets show that the writer packs what it can. */
const PACKETS_THAT_SHOW_A_HABIT = 8;
/** A writer who packs at whim goes on doing so; after a cut, few packets follow. */
const LEAST_DECLINE = 3;

export interface PackingRule {
  /** Whether a packet is an instance of the habit. */
  follows(packet: Packet): boolean;
  /** Where a packet goes against the habit, if it does. */
  breaks(packet: Packet): number | undefined;
}

export interface Habit {
  /** No packet breaks the rule. */
  isKept: boolean;
  /** Where the data stops following a rule that it had followed. */
  droppedAt?: number;
}

export function habitOf(packets: PacketLog, rule: PackingRule): Habit {
  let before = 0;
  let after = 0;
  let brokenAt: number | undefined;
  for (let index = 0; index < packets.length; index++) {
    const packet = packets.at(index);
    const breach = rule.breaks(packet);
    brokenAt ??= breach;
    if (breach !== undefined || !rule.follows(packet)) continue;
    if (brokenAt === undefined) before++;
    else after++;
  }
  const wasHabit =
    before >= PACKETS_THAT_SHOW_A_HABIT && (after * LEAST_DECLINE <= before || before >= 8 * PACKETS_THAT_SHOW_A_HABIT);
  return { isKept: brokenAt === undefined, droppedAt: wasHabit ? brokenAt : undefined };
}

export const habitFault = (offset: number): string =>
  `near byte ${offset} of the file, the data stops following its writer's rule`;

/** Where `count` values in a row, each of `size` bytes, agree in the bits of `mask`. */
export function findRepeat(
  data: Uint8Array,
  { offset, length }: Packet,
  count: number,
  size = 1,
  mask = 0xff,
): number | undefined {
  let previous = -1;
  for (let at = offset, repeats = 0; at < offset + length; at += size) {
    const value = (size === 1 ? data[at]! : data[at]! | (data[at + 1]! << 8)) & mask;
    repeats = value === previous ? repeats + 1 : 1;
    if (repeats === count) return at - (count - 1) * size;
    previous = value;
  }
  return undefined;
}
