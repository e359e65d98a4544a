import {
  closeSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  type PathLike,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { UsageError } from "../core/errors.js";
import { systemPath } from "./file-name.js";
import { isSystemError, reasonOf } from "./system-error.js";

export interface OutputOptions {
  /** Replace an existing file. */
  force?: boolean;
  /** Files that must not be replaced, even with `force`. */
  inputs?: readonly PathLike[];
}

let temporaryCount = 0;

const alreadyExists = (path: string): UsageError => new UsageError(`${path} already exists; --force replaces it`);

function identityOf(name: PathLike): string | undefined {
  const path = typeof name === "string" ? systemPath(name) : name;
  if (!existsSync(path)) return undefined;
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

function explained<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new UsageError(`${path} cannot be written: ${reasonOf(error)}`);
  }
}

/** Throws a UsageError unless `path` may be written. Call it before long work. */
export function checkOutput(path: string, { force = false, inputs = [] }: OutputOptions = {}): void {
  if (!explained(path, () => lstatSync(systemPath(path), { throwIfNoEntry: false }))) return;
  const identity = identityOf(path);
  if (identity && !statSync(systemPath(path)).isFile()) {
    throw new UsageError(
      `${path} is ${statSync(systemPath(path)).isDirectory() ? "a folder" : "not a regular file"}; name a file`,
    );
  }
  if (identity && inputs.some((input) => identityOf(input) === identity)) {
    throw new UsageError(`${path} is an input, and inputs are never changed; name another output`);
  }
  if (!force) throw alreadyExists(path);
}

/** A file that is written under a temporary name, and appears under its own only when it is whole. */
export class OutputFile {
  private readonly temporary: PathLike;
  private readonly descriptor: number;

  constructor(
    readonly path: string,
    private readonly options: OutputOptions = {},
  ) {
    checkOutput(path, options);
    this.temporary = systemPath(join(dirname(path), `.kt-${process.pid}-${threadId}-${temporaryCount++}.tmp`));
    this.descriptor = explained(path, () => {
      mkdirSync(systemPath(dirname(path)), { recursive: true });
      return openSync(this.temporary, "wx");
    });
  }

  write(data: Uint8Array | string): void {
    explained(this.path, () => writeFileSync(this.descriptor, data));
  }

  commit(): void {
    closeSync(this.descriptor);
    try {
      explained(this.path, () =>
        this.options.force ? renameSync(this.temporary, systemPath(this.path)) : this.moveIfAbsent(),
      );
    } finally {
      rmSync(this.temporary, { force: true });
    }
  }

  discard(): void {
    closeSync(this.descriptor);
    rmSync(this.temporary, { force: true });
  }

  /** A link fails if the name was taken meanwhile, which a rename would not. FAT has no links. */
  private moveIfAbsent(): void {
    try {
      linkSync(this.temporary, systemPath(this.path));
    } catch (error) {
      if (!isSystemError(error)) throw error;
      if (error.code === "EEXIST" || existsSync(systemPath(this.path))) throw alreadyExists(this.path);
      renameSync(this.temporary, systemPath(this.path));
    }
  }
}

export function writeOutput(path: string, data: Uint8Array | string, options?: OutputOptions): void {
  const file = new OutputFile(path, options);
  try {
    file.write(data);
  } catch (error) {
    file.discard();
    throw error;
  }
  file.commit();
}
