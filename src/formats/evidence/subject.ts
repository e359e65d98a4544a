import type { Format } from "../../core/format.js";
import type { DecodedImage } from "../../core/image.js";
import type { Span } from "../../core/node.js";
import type { Packet, PacketLog } from "../../core/packets.js";
import { decode } from "../read.js";

/** Evidence takes more decodings, so a larger picture is judged by the rules alone. */
export const MOST_PIXELS = 16 * 2 ** 20;

/** Shorter repeats also come from a writer that does not pack, as escapes. */
const SHORTEST_PACKING = 3;

export interface Trace {
  /** Offsets count from the picture's own start. */
  packets?: PacketLog;
  /** The picture has neither error nor warning, so its stream ends exactly where it should. */
  isSound: boolean;
}

export function trace(bytes: Uint8Array, format: Format, { width, height }: DecodedImage): Trace {
  const { images, findings } = decode(bytes, { format, packets: true, maxPixels: width * height * 2 });
  return { packets: images[0]?.packets, isSound: findings.every(({ severity }) => severity === "note") };
}

export const packsPixels = ({ kind, count }: Packet): boolean =>
  (kind.family === "run" || kind.family === "copy") && count >= SHORTEST_PACKING;

/** A picture under examination. What costs a second decoding is worked out only when a cheaper test has hit. */
export class Subject {
  /** The picture's own part of the file. */
  readonly bytes: Uint8Array;
  private traced: Trace | undefined;
  private packedPlanes: Set<number> | undefined;

  constructor(
    readonly file: Uint8Array,
    readonly image: DecodedImage,
    readonly format: Format,
  ) {
    this.bytes = file.subarray(image.offset, image.offset + image.length);
  }

  get trace(): Trace {
    this.traced ??= trace(this.bytes, this.format, this.image);
    return this.traced;
  }

  /** With offsets in the file. */
  *packets(): Generator<Packet> {
    for (const packet of this.trace.packets ?? []) {
      packet.offset += this.image.offset;
      yield packet;
    }
  }

  /** Whether the writer compresses this plane at all. */
  isPacked(plane: number): boolean {
    if (!this.packedPlanes) {
      this.packedPlanes = new Set();
      for (const packet of this.packets()) {
        if (packsPixels(packet) || packet.kind.family === "dictionary") this.packedPlanes.add(packet.plane);
      }
    }
    return this.packedPlanes.has(plane);
  }

  /** The bytes of a row, if a stream's length allows that it is plain rows. */
  strideOf({ length }: Span): number | undefined {
    const stride = length / this.image.height;
    return Number.isInteger(stride) && stride * 8 >= this.image.width ? stride : undefined;
  }
}
