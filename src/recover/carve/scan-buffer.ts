import { type SignatureTable, signaturesAt } from "./signature-table.js";

/** Memory that can be searched for signatures. */
export interface ScanBuffer {
  /** Another array after `grow`. */
  readonly bytes: Uint8Array;
  /** Keeps the content. */
  grow(length: number): void;
  /** The first match from `from` on, or `end` and more when there is none before `end`. */
  find(from: number, end: number): number;
}

/** For small inputs, and wherever WebAssembly is not to be had. */
export class PlainBuffer implements ScanBuffer {
  bytes = new Uint8Array(0);

  constructor(private readonly table: SignatureTable) {}

  grow(length: number): void {
    const grown = new Uint8Array(length);
    grown.set(this.bytes);
    this.bytes = grown;
  }

  find(from: number, end: number): number {
    const { bytes, table } = this;
    for (let at = from; at < end; at++) {
      if ((table[bytes[at]!]! & table[256 + bytes[at + 1]!]!) !== 0 && signaturesAt(table, bytes, at) !== 0) return at;
    }
    return end;
  }
}
