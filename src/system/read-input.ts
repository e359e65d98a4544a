import { closeSync, constants, fstatSync, openSync, type PathLike, readSync } from "node:fs";
import { UsageError } from "../core/errors.js";
import type { Finding, FindingKind } from "../core/finding.js";
import { makeFinding } from "../core/finding-list.js";
import { generalFindings } from "../core/general-findings.js";
import { DEFAULT_MAX_BYTES } from "../core/options.js";
import { grouped } from "../core/wording.js";
import { systemPath } from "./file-name.js";
import { isSystemError, reasonOf } from "./system-error.js";

export const STANDARD_INPUT = "-";

const LARGEST_READ = 2 ** 30;
const PIPE_CHUNK = 2 ** 16;

/** An input that was not read. Commands that report on many files turn it into a `refused` row. */
export class RefusedInput extends UsageError {
  readonly finding: Finding;

  constructor(
    path: PathLike,
    kind: FindingKind,
    reason: string,
    readonly size = 0,
  ) {
    super(`${path}: ${reason}`);
    this.finding = makeFinding(kind, { offset: 0, length: 0 }, reason);
  }
}

/** Fills `target` unless the input ends first. */
export function readFully(descriptor: number, target: Uint8Array): number {
  let filled = 0;
  while (filled < target.length) {
    try {
      const count = readSync(descriptor, target, filled, Math.min(LARGEST_READ, target.length - filled), null);
      if (count === 0) break;
      filled += count;
    } catch (error) {
      // A terminal or an inherited pipe may be non-blocking.
      if (!isSystemError(error) || error.code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
  return filled;
}

function readOpened(path: PathLike, descriptor: number, maxBytes: number): Uint8Array {
  const tooLarge = (size?: number): RefusedInput => {
    const reason = `the file is larger than the limit of ${grouped(maxBytes)} bytes (--max-bytes)`;
    return new RefusedInput(path, generalFindings.tooManyBytes, reason, size);
  };
  const status = fstatSync(descriptor);
  if (status.isFile() && status.size > 0) {
    if (status.size > maxBytes) throw tooLarge(status.size);
    const bytes = new Uint8Array(status.size);
    return bytes.subarray(0, readFully(descriptor, bytes));
  }
  if (path !== STANDARD_INPUT && (status.isCharacterDevice() || status.isBlockDevice())) {
    throw new RefusedInput(path, generalFindings.unreadable, "it is a device, not a file (kt-carve searches disks)");
  }
  const chunks: Uint8Array[] = [];
  for (let size = 0; ; ) {
    const chunk = new Uint8Array(PIPE_CHUNK);
    const count = readFully(descriptor, chunk);
    size += count;
    if (size > maxBytes) throw tooLarge();
    chunks.push(chunk.subarray(0, count));
    if (count < chunk.length) return Buffer.concat(chunks);
  }
}

/** Reads a whole file, a pipe, or standard input for `-`. Throws a RefusedInput. */
export function readInput(path: PathLike, maxBytes = DEFAULT_MAX_BYTES): Uint8Array {
  let descriptor: number | undefined;
  try {
    // Non-blocking, so that a named pipe without a writer reads as empty instead of hanging.
    descriptor =
      path === STANDARD_INPUT
        ? 0
        : openSync(typeof path === "string" ? systemPath(path) : path, constants.O_RDONLY | constants.O_NONBLOCK);
    return readOpened(path, descriptor, maxBytes);
  } catch (error) {
    if (error instanceof RefusedInput) throw error;
    throw new RefusedInput(path, generalFindings.unreadable, `cannot be read: ${reasonOf(error)}`);
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}
