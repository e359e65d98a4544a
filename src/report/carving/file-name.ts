import { formatById } from "../../formats/registry.js";
import type { CarveHit } from "../../recover/carve/index.js";

/** Names sort by offset up to a terabyte. */
const OFFSET_DIGITS = 12;

export function fileNameOf(
  { offset, verdict, format }: CarveHit,
  extension = formatById(format).extensions[0],
): string {
  return `${String(offset).padStart(OFFSET_DIGITS, "0")}${verdict === "valid" ? "" : `-${verdict}`}${extension}`;
}

export const isCarvedName = (name: string): boolean => /^\d{12,}(-damaged|-refused)?\.[a-z]+$/.test(name);
