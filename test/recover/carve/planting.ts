import { Background } from "../../../bench/carve/background.js";
import { asciiBytes, concatBytes } from "../../../src/core/bytes.js";
import { carve } from "../../../src/recover/carve/index.js";

export const filler = (kind, length, seed = length) => new Background(seed).bytes(kind, length);

/** Parts are bytes or text. */
export const joined = (...parts) =>
  concatBytes(parts.map((part) => (typeof part === "string" ? asciiBytes(part) : part)));

/** Each hit as [offset, length, verdict]. */
export const found = (bytes, options) =>
  carve(bytes, options).map(({ offset, length, verdict }) => [offset, length, verdict]);
