import { fromHex, startsWith } from "../../core/bytes.js";
import { grouped } from "../../core/wording.js";
import type { OpenedFile } from "./opened-file.js";
import type { Target } from "./selection.js";
import type { ViewState } from "./state.js";

export type Found = Target | { problem: string };

/** Takes an offset, decimal or with 0x, or a pixel as `x,y`. */
export function goTo(text: string, { source, pictures }: OpenedFile, { picture }: Pick<ViewState, "picture">): Found {
  const [, x, y] = /^\s*(\d+)\s*[,;]\s*(\d+)\s*$/.exec(text) ?? [];
  if (x !== undefined) {
    if (picture === undefined) return { problem: "No picture is open." };
    const { width, height } = pictures.infos[picture]!;
    if (Number(x) >= width || Number(y) >= height) return { problem: `The picture is ${width}×${height}.` };
    return { kind: "pixel", picture, pixel: Number(y) * width + Number(x) };
  }
  if (!/^\s*(\d+|0x[\da-f]+)\s*$/i.test(text)) return { problem: "Type an offset (780 or 0x30C) or a pixel (12,5)." };
  const size = source.bytes.length;
  return Number(text) < size
    ? { kind: "byte", offset: Number(text) }
    : { problem: `The file ends at ${grouped(size)}.` };
}

/** Pairs of hex digits are bytes. Anything else, and anything in double quotes, is text. */
function patternOf(query: string): Uint8Array {
  if (/^ *([\da-f]{2} *)+$/i.test(query)) return fromHex(query);
  return new TextEncoder().encode(query.replace(/^"(.*)"$/, "$1"));
}

function indexOfPattern(bytes: Uint8Array, pattern: Uint8Array, from: number): number | undefined {
  for (let at = bytes.indexOf(pattern[0]!, from); at >= 0; at = bytes.indexOf(pattern[0]!, at + 1)) {
    if (startsWith(bytes, pattern, at)) return at;
  }
  return undefined;
}

/** The next match after the cursor, going on from the start of the file. */
export function findNext(query: string, bytes: Uint8Array, cursor = -1): Found {
  const pattern = patternOf(query);
  if (pattern.length === 0) return { problem: "Type hex bytes (50 4B) or text." };
  const offset = indexOfPattern(bytes, pattern, cursor + 1) ?? indexOfPattern(bytes, pattern, 0);
  return offset === undefined
    ? { problem: "Not found." }
    : { kind: "byte", offset, anchor: offset + pattern.length - 1 };
}
