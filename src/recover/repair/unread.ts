import { unclaimed } from "../../core/gaps.js";
import { endOf, type Span } from "../../core/node.js";

/** The unread bytes inside `part`: merged, in order, and counted from the start of `part`. */
export function unreadWithin(unread: readonly Span[], part: Span): Span[] {
  const read = unclaimed(part, unread);
  return unclaimed(part, read).map(({ offset, length }) => ({ offset: offset - part.offset, length }));
}

/** 1 for each unread byte of a file or part of `size` bytes. */
export function unreadFlags(unread: readonly Span[], size: number): Uint8Array {
  const flags = new Uint8Array(size);
  for (const span of unread) flags.fill(1, span.offset, endOf(span));
  return flags;
}
