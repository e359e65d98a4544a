import KaitaiStream from "kaitai-struct/KaitaiStream.js";
import { grouped } from "../../core/wording.js";
import type { AddressSpace } from "./address-space.js";

const DEFAULT_MAX_FIELDS = 2_000_000;
/** Bit fields and nested types make several fields of a byte; far more than that is a loop that reads nothing. */
const FIELDS_A_BYTE = 32;
const FIELDS_OF_ANY_FILE = 100_000;
const MOST_DERIVED_BYTES = 256 * 2 ** 20;
/** The runtime reads no wider bit field at once. */
const WORD_BITS = 32;

export class LimitReached extends Error {}

export class UnpackingFailed extends Error {}

/** A read or seek outside a stream. */
export class OutOfStream extends Error {
  constructor(
    message: string,
    readonly stream?: KaitaiStream,
  ) {
    super(message);
  }
}

/** What only Node can do for a parser. */
export interface Codecs {
  decodeText(bytes: Uint8Array, encoding: string): string;
  /** Undefined when the output would be longer than `limit`. Throws on bad data. */
  inflate(bytes: Uint8Array, limit: number): Uint8Array | undefined;
}

/** Bounds the work that a spec does on one file. */
export class WorkBudget {
  private fields = 0;
  private mostFields = 0;
  bytesLeft = 0;

  constructor(private readonly maxFields?: number) {}

  startFile(size: number): void {
    this.fields = 0;
    this.mostFields = this.maxFields ?? Math.min(DEFAULT_MAX_FIELDS, FIELDS_OF_ANY_FILE + size * FIELDS_A_BYTE);
    this.bytesLeft = MOST_DERIVED_BYTES + 2 * size;
  }

  get isSpent(): boolean {
    return this.fields > this.mostFields || this.bytesLeft < 0;
  }

  spendField(): void {
    if (++this.fields <= this.mostFields) return;
    throw new LimitReached(
      `more than ${grouped(this.mostFields)} fields were read (--max-fields); a count is huge or a repeat never ends`,
    );
  }

  spendBytes(count: number): void {
    this.bytesLeft -= count;
    if (this.bytesLeft < 0) throw new LimitReached("the strings and unpacked data come to more than 256 MiB");
  }
}

/** Where a stream starts in its buffer, without counting as a field. */
export const startOf = (stream: KaitaiStream): number => Reflect.get(stream, "_byteOffset");

export const bufferOf = (stream: KaitaiStream): ArrayBufferLike => Reflect.get(stream, "_buffer");

/** Kaitai's runtime, made to count its work, and to fail where the original clamps or wraps a number. */
export function guardedStreamClass(budget: WorkBudget, space: AddressSpace, codecs: Codecs): typeof KaitaiStream {
  const derived = <Result>(bytes: Uint8Array, result: () => Result): Result => {
    budget.spendBytes(bytes.length);
    return result();
  };

  return class GuardedStream extends KaitaiStream {
    /** A debug parser asks for this once for each field and list item. */
    override get byteOffset(): number {
      budget.spendField();
      return space.baseOf(bufferOf(this)) + startOf(this);
    }

    override seek(position: number): void {
      if (!(position >= 0)) throw new OutOfStream(`has the position ${position}`);
      if (position > this.size)
        throw new OutOfStream(`starts ${grouped(position - this.size)} bytes past the end`, this);
      super.seek(position);
    }

    override readBytes(length: number): Uint8Array {
      if (!(length >= 0)) throw new OutOfStream(`has the size ${length}`);
      this.ensureBytesLeft(length);
      this.pos += length;
      return new Uint8Array(bufferOf(this), startOf(this) + this.pos - length, length);
    }

    /** The original would take `byteOffset` for a place in the buffer. */
    override mapUint8Array(length: number): Uint8Array {
      return this.readBytes(length);
    }

    override ensureBytesLeft(length: number): void {
      const left = this.size - this.pos;
      if (length > left) throw new OutOfStream(`needs ${grouped(length)} bytes, with ${grouped(left)} left`, this);
    }

    override readBitsIntBe(count: number): number {
      if (count <= WORD_BITS) return super.readBitsIntBe(count);
      return this.readBitsIntBe(count - WORD_BITS) * 2 ** WORD_BITS + super.readBitsIntBe(WORD_BITS);
    }

    override readBitsIntLe(count: number): number {
      if (count <= WORD_BITS) return super.readBitsIntLe(count);
      return super.readBitsIntLe(WORD_BITS) + this.readBitsIntLe(count - WORD_BITS) * 2 ** WORD_BITS;
    }

    override readBytesTerm(terminator: number, include: boolean, consume: boolean, mustEnd: boolean): Uint8Array {
      const rest = new Uint8Array(bufferOf(this), startOf(this) + this.pos, this.size - this.pos);
      const end = rest.indexOf(terminator);
      budget.spendBytes(end < 0 ? rest.length : end);
      if (end < 0 && mustEnd) throw new OutOfStream("has no terminator", this);
      return super.readBytesTerm(terminator, include, consume, false);
    }

    static override bytesToStr(bytes: Uint8Array, encoding: string): string {
      return derived(bytes, () => codecs.decodeText(bytes, encoding));
    }

    static override processXorOne(bytes: Uint8Array, key: number): Uint8Array {
      return derived(bytes, () => KaitaiStream.processXorOne(bytes, key));
    }

    static override processXorMany(bytes: Uint8Array, key: Uint8Array): Uint8Array {
      return derived(bytes, () => KaitaiStream.processXorMany(bytes, key));
    }

    static override processRotateLeft(bytes: Uint8Array, amount: number, groupSize: number): Uint8Array {
      return derived(bytes, () => KaitaiStream.processRotateLeft(bytes, amount, groupSize));
    }

    static override processZlib(bytes: Uint8Array): Uint8Array {
      let inflated: Uint8Array | undefined;
      try {
        inflated = codecs.inflate(bytes, budget.bytesLeft);
      } catch (error) {
        throw new UnpackingFailed(error instanceof Error ? error.message : String(error));
      }
      budget.spendBytes(inflated?.length ?? Number.POSITIVE_INFINITY);
      // A copy, because Node's small buffers share one pool with the file's own bytes.
      return new Uint8Array(inflated ?? []);
    }
  };
}
