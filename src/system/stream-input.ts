import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { isatty } from "node:tty";
import { UsageError } from "../core/errors.js";
import { readFully, STANDARD_INPUT } from "./read-input.js";
import { isSystemError, reasonOf } from "./system-error.js";

const SECTOR = 512;

/** A disk reports a size of 0, so its end is found by reading. Undefined when that fails. */
function probeSize(descriptor: number): number | undefined {
  const sector = new Uint8Array(SECTOR);
  const holds = (count: number): boolean => readSync(descriptor, sector, 0, SECTOR, (count - 1) * SECTOR) > 0;
  try {
    let sectors = 0;
    for (let step = 2 ** 40; step >= 1; step /= 2) if (holds(sectors + step)) sectors += step;
    return sectors * SECTOR;
  } catch (error) {
    if (!isSystemError(error)) throw error;
    return undefined;
  }
}

/** A file, a device, a pipe or standard input, of any size, read once from start to end. */
export class StreamInput {
  /** Undefined for a pipe. */
  readonly size: number | undefined;
  private readonly descriptor: number;

  constructor(readonly path: string) {
    try {
      this.descriptor = path === STANDARD_INPUT ? 0 : openSync(path, "r");
    } catch (error) {
      throw new UsageError(`${path}: cannot be read: ${reasonOf(error)}`);
    }
    const status = fstatSync(this.descriptor);
    if (status.isDirectory()) throw new UsageError(`${path}: cannot be read: it is a folder, not a file or a disk`);
    if (isatty(this.descriptor)) throw new UsageError(`${path} is a terminal; name a file, or pipe the data in`);
    if (status.isBlockDevice()) this.size = probeSize(this.descriptor);
    else this.size = status.isFile() && status.size > 0 ? status.size : undefined;
  }

  /** Fills `target` unless the input ends first. */
  read(target: Uint8Array): number {
    return readFully(this.descriptor, target);
  }

  close(): void {
    if (this.path !== STANDARD_INPUT) closeSync(this.descriptor);
  }
}
