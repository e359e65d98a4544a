import { UsageError } from "../../core/errors.js";
import { unreadWithin } from "../../core/rescue-map.js";
import { grouped } from "../../core/wording.js";
import { formats } from "../../formats/registry.js";
import { type CarvedFormat, HeaderSearch, type Waiting } from "./header-search.js";
import { InputWindow } from "./input-window.js";
import { Judge } from "./judge.js";
import { measure } from "./measure.js";
import { PlainBuffer } from "./scan-buffer.js";
import { signatureTable } from "./signature-table.js";
import { SimdBuffer } from "./simd-buffer.js";
import { type CarveHit, type CarveOptions, DEFAULT_MAX_LENGTH, GREATEST_MAX_LENGTH } from "./types.js";

/** Small enough to be searched while it is still in the processor's cache. */
const PIECE = 256 << 10;
const LEAST_MAX_LENGTH = 4096;

export const carvedFormats = formats.filter((format): format is CarvedFormat => format.carving !== undefined);

const table = signatureTable(carvedFormats.map(({ carving }) => carving.signature));

/** `bytes` are the file's content. They are overwritten after the call, so copy what is to be kept. */
export type HitHandler = (hit: CarveHit, bytes: Uint8Array) => void;

export interface CarverOptions extends CarveOptions {
  /** The input's size, if known. A small input is not worth starting WebAssembly for. */
  size?: number;
}

function checkOptions({ formats: wanted = [], maxLength = DEFAULT_MAX_LENGTH }: CarveOptions): void {
  const known = carvedFormats.map(({ id }) => id);
  const unknown = wanted.find((id) => !known.includes(id));
  if (unknown !== undefined) throw new UsageError(`"${unknown}" cannot be carved; the formats are ${known.join(", ")}`);
  if (Number.isInteger(maxLength) && maxLength >= LEAST_MAX_LENGTH && maxLength <= GREATEST_MAX_LENGTH) return;
  throw new UsageError(
    `the length limit must be from ${grouped(LEAST_MAX_LENGTH)} to ${grouped(GREATEST_MAX_LENGTH)} bytes (--max-length)`,
  );
}

/** Finds files in an input that comes in chunks. Hits come in order, never overlap, and do not depend on the chunks. */
export class Carver {
  private readonly window: InputWindow;
  private readonly work: Waiting<void>;

  constructor(
    private readonly onHit: HitHandler,
    private readonly options: CarverOptions = {},
  ) {
    checkOptions(options);
    const isSmall = options.size !== undefined && options.size <= PIECE;
    this.window = new InputWindow((isSmall ? undefined : SimdBuffer.create(table)) ?? new PlainBuffer(table));
    this.work = this.run(new HeaderSearch(this.window, carvedFormats, table));
  }

  /** The bytes taken so far. */
  get position(): number {
    return this.window.end;
  }

  push(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length; at += PIECE) {
      const piece = chunk.subarray(at, at + PIECE);
      this.pull((space) => {
        space.set(piece);
        return piece.length;
      }, piece.length);
    }
  }

  /** Like `push` without the copy: `read` writes into the carver's own memory. Both give the count of bytes. */
  pull(read: (space: Uint8Array) => number, most = PIECE): number {
    if (this.window.closed) throw new UsageError("the carver has finished, and takes no more input");
    const count = read(this.window.space(most));
    this.window.advance(count);
    this.work.next();
    return count;
  }

  /** Ends the input, and reports the files that were waiting for more. */
  finish(): void {
    this.window.closed = true;
    this.work.next();
  }

  private *run(search: HeaderSearch): Waiting<void> {
    const { formats: wanted, maxLength = DEFAULT_MAX_LENGTH, unread = [] } = this.options;
    const judge = new Judge(this.options);
    for (let header = yield* search.skipTo(0); header; header = yield* search.skipTo(search.floor)) {
      // What stands in an unread sector is filler, or left over from an earlier use of the image file.
      if (unreadWithin(unread, { offset: header.at, length: 1 }).length > 0) {
        search.floor = header.at + 1;
        continue;
      }
      const measured = yield* measure(search, header, maxLength);
      search.floor = Math.max(measured.end, header.at + 1);
      if (wanted && !wanted.includes(header.format.id)) continue;
      const bytes = this.window.view(measured.start, search.floor);
      this.onHit(judge.judge(bytes, header.format, measured), bytes);
    }
  }
}
