import type { FormatId } from "../../core/format.js";
import type { Span } from "../../core/node.js";
import type { Decoded } from "../../formats/read.js";
import type { ActionKind } from "./actions.js";
import type { Fill, RepairOptions, RepairResult } from "./types.js";

/** One attempt at one file. */
export interface RepairJob {
  /** Never to be changed. A text-mode transfer is already undone. */
  bytes: Uint8Array;
  format: FormatId;
  fileName?: string;
  /** `bytes`, read as `format`. */
  before: Decoded;
  /** The user's limits and colour mode, to pass on to `decode`. */
  limits: Pick<RepairOptions, "colorMode" | "maxPixels" | "maxFindings">;
  fill: Fill;
  /** In file order, apart from each other, and within `bytes`. */
  unread: readonly Span[];
  /** A valid file, though perhaps of another format. */
  like?: Decoded & { bytes: Uint8Array };
  /** Records an action. The message says what was done and why; `span` is the input's bytes that it concerns. */
  act(kind: ActionKind, message: string, span?: Span): void;
  hasActed(): boolean;
  /** Repairs a container's member, and records its actions under `label` unless nothing could be made of it. */
  repairMember(span: Span, label: string, options?: Pick<RepairOptions, "format" | "fileName">): RepairResult;
}

export interface Mended {
  /** Checked by the caller: anything but a valid file counts as a failure. */
  bytes: Uint8Array;
  /** An `Origin` a pixel for each picture of `bytes`, in order. No mask means that all its pixels are decoded. */
  masks: readonly (Uint8Array | undefined)[];
}

export interface Repairer {
  formats: readonly FormatId[];
  /** Its own actions, beyond the common ones. */
  actions: readonly ActionKind[];
  /** Formats that are text, in which CRLF is no damage. */
  textFormats?: readonly FormatId[];
  /** Knows a file whose signature is lost by the rest of it. Noise must give undefined. */
  recognize?(
    bytes: Uint8Array,
    hints: Pick<RepairJob, "like" | "unread"> & { fileName?: string },
  ): FormatId | undefined;
  /**
   * Called for valid files too, since damage can leave one. Gives undefined when there is nothing to do for a valid
   * file, or nothing to be made of a damaged one. Never throws on bad data.
   */
  repair(job: RepairJob): Mended | undefined;
}
