import { concatBytes } from "../../../../core/bytes.js";
import { HEADER_SIZE } from "../../../../formats/garmin/layout.js";
import { type CodeBook, isUsable, LZW_HEADER_SIZE, LZW_MARKER } from "../../../../formats/garmin/lzw/code-book.js";
import { StretchJudge } from "./stretch.js";

const MAP_START = HEADER_SIZE + LZW_HEADER_SIZE;
const KNOWN_WIDTHS = [8, 10];
/** So many sound codes in a row do not come about by chance. */
export const CONVINCING_CODES = 40;

export interface FoundBook {
  book: CodeBook;
  /** Where the codes start in the block. */
  start: number;
  /** The LZW header says just this. */
  isAsStated: boolean;
  /** The byte map ascends and the first codes are sound, whatever the flags say. */
  isConvincing: boolean;
}

export const ascends = (bytes: Uint8Array): boolean => bytes.every((byte, at) => at === 0 || byte > bytes[at - 1]!);

/** How many sound codes the first two stretches start with; a stream that ends properly counts in full. */
function soundCodes(block: Uint8Array, book: CodeBook, start: number): number {
  const judge = new StretchJudge(book);
  const codes = block.subarray(start);
  const first = judge.try(codes, 0);
  const last = first.outcome === "whole" ? judge.try(codes, first.bit) : first;
  const ends = judge.endsAt(last, codes.length * 8);
  return ends ? Number.POSITIVE_INFINITY : first.count + (last === first ? 0 : last.count);
}

/** The stated number of ascending bytes, out of a byte map into which `extra` bytes were inserted. */
function withoutInsertion(block: Uint8Array, count: number, extra: number): Uint8Array | undefined {
  for (let at = MAP_START; at <= MAP_START + count; at++) {
    const map = concatBytes([block.subarray(MAP_START, at), block.subarray(at + extra, MAP_START + count + extra)]);
    if (ascends(map)) return map;
  }
  return undefined;
}

/** Reads the LZW header, or else works it out from the ascending byte map and the codes. `surplus` is by the size field. */
export function findBook(block: Uint8Array, surplus: number): FoundBook | undefined {
  const [marker, statedWidth = 0, statedCount] = block.subarray(HEADER_SIZE, MAP_START);
  const count = statedCount || 256;
  const mapOf = (length: number): Uint8Array => block.subarray(MAP_START, MAP_START + length);
  let ascending = 1;
  while (block[MAP_START + ascending]! > block[MAP_START + ascending - 1]!) ascending++;
  const counts = new Set([count, ascending, ascending - 1, ascending - 2].filter((length) => length > 0));
  const maps = [...counts].map((length) => ({ byteMap: mapOf(length), start: MAP_START + length }));
  const mended = surplus > 0 && ascending < count ? withoutInsertion(block, count, surplus) : undefined;
  if (mended) maps.push({ byteMap: mended, start: MAP_START + count + surplus });
  const candidates = [...new Set([statedWidth, ...KNOWN_WIDTHS])]
    .flatMap((maxWidth) => maps.map(({ byteMap, start }) => ({ book: { maxWidth, byteMap }, start })))
    .filter(({ book, start }) => isUsable(book) && start < block.length)
    .map(({ book, start }) => {
      const isAsStated = marker === LZW_MARKER && book.maxWidth === statedWidth && start === MAP_START + count;
      const sound = soundCodes(block, book, start);
      const isConvincing =
        sound >= CONVINCING_CODES && ascends(book.byteMap) && (isAsStated || book.byteMap.length > 3);
      return { book, start, isAsStated, isConvincing, sound };
    });
  const stated = candidates.find(({ isAsStated }) => isAsStated);
  const rivals = candidates.filter(
    ({ isConvincing, sound }) => isConvincing && sound > (stated?.sound ?? 0) + CONVINCING_CODES / 2,
  );
  return rivals.reduce((best, rival) => (best && best.sound >= rival.sound ? best : rival), rivals[0]) ?? stated;
}
