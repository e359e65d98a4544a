import { asciiBytes, startsWith } from "../../core/bytes.js";
import type { Chunk } from "./chunks.js";
import { inflateAtMost } from "./inflate.js";

const LONGEST_TEXT = 64 * 2 ** 20;

/** The text of a chunk with this keyword. An editor that keeps a tEXt chunk may save it as zTXt or iTXt. */
export function textOf({ type, data }: Chunk, keyword: string): string | undefined {
  if (!["tEXt", "zTXt", "iTXt"].includes(type) || !startsWith(data, asciiBytes(`${keyword}\0`))) return undefined;
  let body = data.subarray(keyword.length + 1);
  const compressed = type === "zTXt" || (type === "iTXt" && body[0] === 1);
  if (type === "zTXt") body = body.subarray(1);
  if (type === "iTXt") body = body.subarray(body.indexOf(0, body.indexOf(0, 2) + 1) + 1);
  return new TextDecoder().decode(compressed ? inflateAtMost(body, LONGEST_TEXT).data : body.subarray(0, LONGEST_TEXT));
}
