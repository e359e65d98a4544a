import { SCANNER_WASM } from "../../generated/scanner.js";
import type { ScanBuffer } from "./scan-buffer.js";
import type { SignatureTable } from "./signature-table.js";

/** The layout of the memory is described in scanner.wat. */
const SLOTS = 16;
const TABLE_OFFSET = 256;
const BYTES_OFFSET = 16384;
const OVERREAD = 64;
const PAGE = 65536;

interface Scanner {
  memory: WebAssembly.Memory;
  find(at: number, end: number): number;
}

let compiled: WebAssembly.Module | undefined;

/** Undefined when two pairs want one slot. */
function pairSlots(table: SignatureTable): Uint8Array | undefined {
  // An unused slot holds a pair that belongs in the next one, and so never matches.
  const slots = new Uint8Array(SLOTS * 2).map((_, slot) => (slot < SLOTS ? slot + 1 : 0));
  const taken = new Set<number>();
  for (let first = 0; first < 256; first++) {
    for (let second = 0; table[first] !== 0 && second < 256; second++) {
      if ((table[first]! & table[256 + second]!) === 0) continue;
      const slot = (first - second) & (SLOTS - 1);
      if (taken.has(slot)) return undefined;
      taken.add(slot);
      slots[slot] = first;
      slots[SLOTS + slot] = second;
    }
  }
  return slots;
}

function startScanner(): Scanner | undefined {
  try {
    compiled ??= new WebAssembly.Module(SCANNER_WASM);
    return new WebAssembly.Instance(compiled).exports as unknown as Scanner;
  } catch {
    // No SIMD, a page's content policy, `node --jitless`, or a limit on address space.
    return undefined;
  }
}

/** Searches with vector instructions, since no loop in JavaScript keeps up with a fast disk. */
export class SimdBuffer implements ScanBuffer {
  bytes = new Uint8Array(0);

  private constructor(private readonly scanner: Scanner) {}

  static create(table: SignatureTable): SimdBuffer | undefined {
    const slots = pairSlots(table);
    const scanner = slots && startScanner();
    if (!slots || !scanner) return undefined;
    const memory = new Uint8Array(scanner.memory.buffer);
    memory.set(slots);
    memory.set(table, TABLE_OFFSET);
    return new SimdBuffer(scanner);
  }

  grow(length: number): void {
    const { memory } = this.scanner;
    memory.grow(Math.max(0, Math.ceil((BYTES_OFFSET + length + OVERREAD - memory.buffer.byteLength) / PAGE)));
    this.bytes = new Uint8Array(memory.buffer, BYTES_OFFSET, length);
  }

  find(from: number, end: number): number {
    return (this.scanner.find(BYTES_OFFSET + from, BYTES_OFFSET + end) >>> 0) - BYTES_OFFSET;
  }
}
