import type { FormatId } from "../../core/format.js";
import type { Image } from "../../core/image.js";
import type { Span } from "../../core/node.js";
import type { DecodeOptions } from "../../core/options.js";
import type { Decoded } from "../../formats/read.js";
import type { OriginCounts } from "./mask.js";

/** What lost pixels become: like their neighbours, clear, or the storable colour nearest to a 0xRRGGBBAA. */
export type Fill = "neighbours" | "transparent" | { color: number };

export interface RepairOptions
  extends Pick<DecodeOptions, "format" | "fileName" | "colorMode" | "maxPixels" | "maxFindings"> {
  /** The default is `neighbours`. */
  fill?: Fill;
  /** A healthy file from the same source, which lends what the damaged one has lost of its palette or header. */
  like?: Uint8Array;
  /** Bytes that were never read from the disk; whatever stands there counts as missing. */
  unread?: readonly Span[];
}

export interface RepairAction extends Partial<Span> {
  /** Stable, such as `stream.resynchronized`. */
  code: string;
  /** What was done, and why. */
  message: string;
}

export interface RepairedImage extends OriginCounts {
  name?: string;
  /** With the `transparent` fill, its filled pixels are clear even where the format cannot store that. */
  image: Image;
  /** An `Origin` for each pixel. */
  mask: Uint8Array;
}

export interface RepairResult {
  /** `failed`: nothing could be made of the input. `refused`: it is past a limit. */
  outcome: "healthy" | "repaired" | "failed" | "refused";
  format: FormatId | null;
  /** A valid file; for a healthy input, the same bytes. Absent when the repair failed or was refused. */
  bytes?: Uint8Array;
  actions: RepairAction[];
  /** The pictures of `bytes`. */
  images: RepairedImage[];
  before: Decoded;
  after?: Decoded;
}
