/** Just under the largest block that glibc's malloc learns from. */
const LESSON_BYTES = 31 * 2 ** 20;
/** A program that has asked for this much is decoding many pictures. */
const BATCH_BYTES = 8 * 2 ** 20;

let asked = 0;

/**
 * Zeroed bytes for a picture. glibc hands freed memory back to the system once it exceeds twice the largest block that
 * it has seen freed, so in a loop every picture would be paged in anew, which costs several times its decoding.
 * Dropping one large block, which is never touched, makes it keep that memory. Elsewhere this does nothing.
 */
export function freshBytes(byteLength: number): Uint8Array {
  if (asked <= BATCH_BYTES && byteLength < BATCH_BYTES) {
    asked += byteLength;
    if (asked > BATCH_BYTES) new Uint8Array(new ArrayBuffer(LESSON_BYTES));
  }
  return new Uint8Array(byteLength);
}
