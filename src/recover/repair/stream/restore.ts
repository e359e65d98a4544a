import { unreadWithin } from "../../../core/rescue-map.js";
import { inpaint } from "../inpaint.js";
import type { RepairJob } from "../repairer.js";
import { type Codec, newPlane, type Plane } from "./codec.js";
import { describeReading, type StreamPlace } from "./describe.js";
import { draw, maskOf } from "./render.js";
import { resynchronize, type Stream } from "./resynchronize.js";

export interface Restored {
  pixels: Plane;
  /** Absent when the stream is sound. */
  mask?: Uint8Array;
}

export interface Size {
  width: number;
  height: number;
}

/** The stream in the job's bytes from `offset` up to `end`. */
export function streamAt(job: RepairJob, codec: Codec, offset: number, end: number, { width, height }: Size): Stream {
  const bytes = job.bytes.subarray(offset, end);
  const unread = unreadWithin(job.unread, { offset, length: bytes.length });
  return { codec, bytes, width, height, unread, soundLength: codec.decode(bytes, width, height) };
}

/** Decodes a stream around its faults, and records them. Lost pixels are estimated from their neighbours. */
export function restoreStream(job: RepairJob, stream: Stream, place: StreamPlace): Restored {
  const { codec, bytes, width, height } = stream;
  const pixels = newPlane(codec, width * height);
  const reading = resynchronize(stream);
  if (!reading) {
    codec.decode(bytes, width, height, pixels);
    return { pixels };
  }
  const { tokens, cuts, doubtFrom } = reading;
  describeReading(job, reading, place);
  const mask = maskOf(tokens, cuts, pixels.length, doubtFrom);
  draw(tokens, cuts, pixels);
  inpaint(pixels, width, mask);
  // Copies of lost pixels must agree with what those became.
  draw(tokens, cuts, pixels);
  return { pixels, mask };
}
