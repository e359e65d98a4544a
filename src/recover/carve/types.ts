import type { FormatId } from "../../core/format.js";
import type { Span } from "../../core/node.js";

export const DEFAULT_MAX_LENGTH = 64 * 2 ** 20;
export const GREATEST_MAX_LENGTH = 2 ** 29;

export interface CarveOptions {
  /** Report only these formats. The others are still found, since they tell where a cut file ends. */
  formats?: readonly FormatId[];
  /** The longest file that is followed to its end, 64 MiB by default. It bounds the memory. */
  maxLength?: number;
  /** The most pixels of one picture. */
  maxPixels?: number;
  /** Ranges of the input that the disk did not give up, in order. A file that touches one is damaged. */
  unread?: readonly Span[];
}

export interface CarveHit extends Span {
  format: FormatId;
  /** `refused` is a file past `maxLength` or `maxPixels`, which was not checked. */
  verdict: "valid" | "damaged" | "refused";
  /** Absent when the file does not tell. */
  width?: number;
  height?: number;
  /** Why it is not valid. */
  reason?: string;
  /** The parts that were never read from the disk, counted from the file's own start. */
  unread?: Span[];
}
