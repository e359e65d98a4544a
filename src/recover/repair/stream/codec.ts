import type { PacketKind, PacketLog } from "../../../core/packets.js";

export type Plane = Uint8Array | Uint16Array;

/** What resynchronizing needs to know of a kind of packet. */
export interface PacketShape {
  /** How many of its pixels have a value of their own in the stream: 1 for a run, Infinity for all of them. */
  values: number;
  /** Pixels that each stand alone, in bytes of their own. */
  isLoose?: boolean;
  /** For a copy: where its source lies. */
  from?: { rowsUp: number; columnsRight: number };
}

/** A format's own decompressor, seen as one endless row so that no damage stops it. */
export interface Codec {
  bits: 8 | 16;
  /** No packet of a sound stream crosses the end of a row. */
  keepsToRows: boolean;
  kinds: readonly PacketKind[];
  /** One for each of `kinds`. */
  shapes: readonly PacketShape[];
  /** Stops at `limit` pixels, which without `pixels` are only counted. Copies may come out wrong. */
  unpack(bytes: Uint8Array, limit: number, pixels?: Plane, log?: PacketLog): { made: number; consumed: number };
  /** Decodes as a reader does. Gives the bytes taken, unless it meets a fault or the picture is left short. */
  decode(bytes: Uint8Array, width: number, height: number, pixels?: Plane): number | undefined;
}

export const newPlane = ({ bits }: Codec, length: number): Plane =>
  bits === 8 ? new Uint8Array(length) : new Uint16Array(length);
