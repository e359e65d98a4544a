/** What a trial decoding found. Positions count from the start of the bytes that it was given. */
export interface Trial {
  start: number;
  end: number;
  /** What the header claims. */
  size?: { width: number; height: number };
  /** The bytes ended before the file did, so more of them may change the result. */
  ranOut?: boolean;
  /** Why the file is damaged. Without one, the format's reader still has the last word. */
  fault?: string;
  /** The data obeys rules that foreign bytes would break, so a header inside it is no sign that it was cut. */
  selfChecking?: boolean;
}

/** How to find a format's files among other bytes, where no name and no length tells. */
export interface Carving {
  /** The values that each byte of the signature may have: 2 to 32 bytes, of which the first two should be rare. */
  signature: readonly ArrayLike<number>[];
  /** How many bytes of a file may come before its signature. */
  lookBehind?: number;
  /** Whether the header makes sense. It gets `HEADER_REACH` bytes from the signature `at` on, if there are so many. */
  accepts(bytes: Uint8Array, at: number): boolean;
  /** Decodes without keeping pixels, in time proportional to the bytes. They may stop anywhere after `at`. */
  trial(bytes: Uint8Array, at: number): Trial;
}

/** Enough for a PKM with the longest post-header. */
export const HEADER_REACH = 65 << 10;

/** A signature of fixed bytes. */
export const exactly = (bytes: ArrayLike<number>): number[][] => Array.from(bytes, (byte) => [byte]);

/** A byte of a signature that may be anything up to `highest`. */
export const upTo = (highest: number): number[] => Array.from({ length: highest + 1 }, (_, byte) => byte);

export const anyBytes = (count: number): number[][] => new Array(count).fill(upTo(0xff));
