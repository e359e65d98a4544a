export const LZW_MARKER = 0x10;
/** The marker, the greatest code width and the length of the byte map. */
export const LZW_HEADER_SIZE = 3;
export const WIDEST_CODE = 16;

/** What the header of an LZW stream lays down. */
export interface CodeBook {
  maxWidth: number;
  /** The bytes that the lowest codes stand for. Its length is the end code. */
  byteMap: Uint8Array;
}

/** The width of a code that has `index` codes before it since the last reset. */
export const codeWidth = ({ byteMap }: CodeBook, index: number): number => 32 - Math.clz32(byteMap.length + 2 + index);

export const codesPerStretch = ({ maxWidth, byteMap }: CodeBook): number => 2 ** maxWidth - byteMap.length - 2;

export const isUsable = (book: CodeBook): boolean => book.maxWidth <= WIDEST_CODE && codesPerStretch(book) > 0;
