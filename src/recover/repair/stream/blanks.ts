import type { Span } from "../../../core/node.js";
import { PacketLog } from "../../../core/packets.js";
import type { Codec } from "./codec.js";

export const SHORTEST_BLANK = 64;
export const SHORTEST_REPEAT = 8;
const SAMPLED_BYTES = 1 << 16;

/** Stretches of at least `least` equal bytes. */
export function repeats(bytes: Uint8Array, least: number): Span[] {
  const found: Span[] = [];
  for (let start = 0, at = 1; at <= bytes.length; at++) {
    if (at < bytes.length && bytes[at] === bytes[start]) continue;
    if (at - start >= least) found.push({ offset: start, length: at - start });
    start = at;
  }
  return found;
}

function packets(codec: Codec, bytes: Uint8Array): { packed: number; copies: boolean } {
  const log = new PacketLog(codec.kinds);
  codec.unpack(bytes, 2 ** 29, undefined, log);
  let packed = 0;
  for (let index = 0; index < log.length; index++) if (codec.kinds[log.kindAt(index)]!.family !== "literal") packed++;
  return { packed, copies: log.length > 0 && log.at(log.length - 1).kind.family === "copy" };
}

/**
 * Stretches of one repeated byte, as a failed read or a wiped sector leaves. A writer that packs runs cannot make
 * them; a stream that seems to come from one that does not has none.
 */
export function findBlanks(codec: Codec, bytes: Uint8Array): Span[] {
  const isLiteral = ({ offset }: Span): boolean =>
    !packets(codec, bytes.subarray(offset, offset + SHORTEST_REPEAT)).copies;
  const all = repeats(bytes, SHORTEST_REPEAT);
  const blanks = all.filter(({ length }) => length >= SHORTEST_BLANK).filter(isLiteral);
  if (blanks.length === 0) return [];
  const short = all
    .filter(({ length }) => length < SHORTEST_BLANK)
    .slice(0, 1000)
    .filter(isLiteral);
  const values = new Set(blanks.map(({ offset }) => bytes[offset]));
  const { packed } = packets(codec, bytes.subarray(0, blanks[0]!.length + SAMPLED_BYTES));
  return values.size <= 2 && short.length <= blanks.length + packed / 100 && packed >= 4 * blanks.length ? blanks : [];
}
