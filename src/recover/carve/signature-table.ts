import type { Carving } from "../../core/carving.js";

const LONGEST_SIGNATURE = 32;
const MOST_SIGNATURES = 8;

/** At `step * 256 + value`, a bit for each signature that allows that value at that step. */
export type SignatureTable = Uint8Array;

export function signatureTable(signatures: readonly Carving["signature"][]): SignatureTable {
  if (signatures.length > MOST_SIGNATURES) throw new RangeError(`at most ${MOST_SIGNATURES} formats can be carved`);
  const table = new Uint8Array(LONGEST_SIGNATURE * 256);
  for (const [index, signature] of signatures.entries()) {
    for (const [step, values] of signature.entries()) {
      for (const value of Array.from(values)) table[step * 256 + value]! |= 1 << index;
    }
    for (let at = signature.length * 256; at < table.length; at++) table[at]! |= 1 << index;
  }
  return table;
}

/** A bit for each signature that matches at `at`. What lies past the end of `bytes` counts as zeros. */
export function signaturesAt(table: SignatureTable, bytes: Uint8Array, at: number): number {
  let alive = 0xff;
  for (let step = 0; alive !== 0 && step < LONGEST_SIGNATURE; step++) {
    alive &= table[step * 256 + (bytes[at + step] ?? 0)]!;
  }
  return alive;
}
