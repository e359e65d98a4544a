import { endOf, type Span } from "../../core/node.js";
import type { RepairJob } from "./repairer.js";

/** Fewer equal bytes at the start of a file may be a header's own. */
const SHORTEST_WIPE = 16;
const SECTOR = 512;

/** 1 for each unread byte of a file or part of `size` bytes. */
export function unreadFlags(unread: readonly Span[], size: number): Uint8Array {
  const flags = new Uint8Array(size);
  for (const span of unread) flags.fill(1, span.offset, endOf(span));
  return flags;
}

/** How many bytes at the start of a file are unread or blank. Past a whole sector, blank bytes may be black colours. */
export function wipedStart({ bytes, unread }: Pick<RepairJob, "bytes" | "unread">): number {
  if (unread[0]?.offset === 0) return unread[0].length;
  let length = 0;
  while (length < bytes.length && bytes[length] === bytes[0]) length++;
  return length < SHORTEST_WIPE ? 0 : length < SECTOR ? length : length - (length % SECTOR);
}
