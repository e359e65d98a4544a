import { type Carving, HEADER_REACH, type Trial } from "../../core/carving.js";
import type { Format } from "../../core/format.js";
import type { InputWindow } from "./input-window.js";
import { type SignatureTable, signaturesAt } from "./signature-table.js";

export type CarvedFormat = Format & { carving: Carving };

/** A signature whose header makes sense. */
export interface Header {
  at: number;
  /** The earliest place where its file may start. */
  earliest: number;
  format: CarvedFormat;
}

/** Work that yields whenever it needs more input. */
export type Waiting<Result> = Generator<void, Result, void>;

export class HeaderSearch {
  /** The end of the last file found: no later file reaches back before it. */
  floor = 0;
  private readonly lookBehind: number;
  /** A stretch known to hold no header. Each file looks ahead, and small ones would search it again and again. */
  private readonly clear = { from: 0, to: 0 };

  constructor(
    private readonly window: InputWindow,
    private readonly formats: readonly CarvedFormat[],
    private readonly table: SignatureTable,
  ) {
    this.lookBehind = Math.max(0, ...formats.map(({ carving }) => carving.lookBehind ?? 0));
  }

  /** The first header from `from` on. The bytes before it are given up. */
  skipTo(from: number): Waiting<Header | undefined> {
    return this.search(from, Number.POSITIVE_INFINITY, true);
  }

  /** The first header between two positions. Without one, the input has been read up to `to`, or has ended. */
  between(from: number, to: number): Waiting<Header | undefined> {
    return this.search(from, to, false);
  }

  endsBefore(position: number): boolean {
    return this.window.closed && this.window.end <= position;
  }

  /** Tries a header on the bytes before `stop`; the result counts from the start of the input. */
  trial({ at, earliest, format }: Header, stop: number): Trial {
    const trial = format.carving.trial(this.window.view(earliest, stop), at - earliest);
    return { ...trial, start: earliest + trial.start, end: earliest + trial.end };
  }

  private *search(from: number, to: number, release: boolean): Waiting<Header | undefined> {
    const { window } = this;
    for (let position = from; ; yield) {
      const ready = Math.min(to, window.closed ? window.end : window.end - HEADER_REACH);
      const header = this.firstHeader(position, ready);
      position = header?.at ?? Math.max(position, ready);
      if (release) window.release(position - this.lookBehind);
      if (header || position >= to || window.closed) return header;
    }
  }

  private firstHeader(from: number, to: number): Header | undefined {
    // What is a header depends on the floor just after it, and is settled further on.
    const settled = Math.min(to, Math.max(from, this.floor + this.lookBehind));
    const early = this.scan(from, settled);
    if (early || settled === to) return early;
    const { clear } = this;
    if (settled < clear.from || settled > clear.to) clear.from = clear.to = settled;
    const header = this.scan(clear.to, to);
    clear.to = header?.at ?? Math.max(clear.to, to);
    return header;
  }

  private scan(from: number, to: number): Header | undefined {
    for (let at = from; at < to; at++) {
      at = this.window.find(at, to);
      const header = at < to ? this.headerAt(at) : undefined;
      if (header) return header;
    }
    return undefined;
  }

  private headerAt(at: number): Header | undefined {
    const from = Math.max(Math.min(this.floor, at), at - this.lookBehind);
    const bytes = this.window.view(from, at + HEADER_REACH);
    const matches = signaturesAt(this.table, bytes, at - from);
    for (let index = 0; matches >> index !== 0; index++) {
      const format = this.formats[index]!;
      if (((matches >> index) & 1) === 0 || !format.carving.accepts(bytes, at - from)) continue;
      return { at, earliest: Math.max(from, at - (format.carving.lookBehind ?? 0)), format };
    }
    return undefined;
  }
}
