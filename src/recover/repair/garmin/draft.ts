import type { Span } from "../../../core/node.js";
import { pixelName } from "../../../core/wording.js";
import {
  alphaStart,
  alphasWithin,
  bodySize,
  colorsWithin,
  type Layout,
  rowsStart,
} from "../../../formats/garmin/layout.js";
import { Origin } from "../mask.js";
import type { RepairJob } from "../repairer.js";

/** One attempt at one block, alone or inside a program. Spans count from the block's start. */
export interface BlockJob extends Pick<RepairJob, "bytes" | "fill" | "act" | "like" | "unread" | "limits"> {
  /** The reader found no error, so only firm evidence may change anything. */
  isValid: boolean;
  /** Bytes after the block are not its own. */
  isEmbedded?: boolean;
}

/** A body of the right size, as it is before compression, and an `Origin` for each of its bytes. */
export interface Draft {
  layout: Layout;
  bytes: Uint8Array;
  origins: Uint8Array;
}

export function emptyDraft(layout: Layout): Draft {
  const size = bodySize(layout);
  return { layout, bytes: new Uint8Array(size), origins: new Uint8Array(size).fill(Origin.filled) };
}

/** Puts as much of `bytes` at `position` as fits. */
export function place(draft: Draft, position: number, bytes: Uint8Array, origin: number): void {
  const fitting = bytes.subarray(0, Math.max(0, draft.bytes.length - position));
  if (fitting.length === 0) return;
  draft.bytes.set(fitting, position);
  draft.origins.fill(origin, position, position + fitting.length);
}

/** Names a position in the body for a message. */
export function placeName(layout: Layout, position: number): string {
  if (position < rowsStart(layout)) return "the transform map";
  if (position >= bodySize(layout)) return "the end";
  if (position >= alphaStart(layout))
    return `the alpha of pixel ${pixelName(alphasWithin(layout, position), layout.width)}`;
  const last = layout.width * layout.height - 1;
  return `pixel ${pixelName(Math.min(last, colorsWithin(layout, position)), layout.width)}`;
}

export const spanOf = (start: number, end: number): Span => ({ offset: start, length: end - start });
