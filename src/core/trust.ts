import type { PacketLog } from "./packets.js";

/** Ordered, so that the greater of two values is the worse. */
export const Trust = { trusted: 0, doubtful: 1, missing: 2 } as const;

export function countTrusted(trust: Uint8Array): number {
  let trusted = 0;
  for (let pixel = 0; pixel < trust.length; pixel++) if (trust[pixel] === Trust.trusted) trusted++;
  return trusted;
}

export function doubt(trust: Uint8Array, first: number, end: number): void {
  for (let pixel = first; pixel < end && pixel < trust.length; pixel++) trust[pixel] ||= Trust.doubtful;
}

/** A pixel copied from one that is not trusted is not trusted either. */
export function followCopies(trust: Uint8Array, packets: PacketLog, plane: number): void {
  for (let index = 0; index < packets.length; index++) {
    const { first, count, source, plane: packetPlane } = packets.at(index);
    if (source === undefined || packetPlane !== plane) continue;
    for (let step = 0; step < count && first + step < trust.length; step++) {
      if (trust[source + step] !== Trust.trusted) trust[first + step] ||= Trust.doubtful;
    }
  }
}
