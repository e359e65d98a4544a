import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { UsageError } from "../../src/core/errors.js";
import { writeOutput } from "../../src/system/output-file.js";
import { isSystemError } from "../../src/system/system-error.js";
import { extensionOf, fileNameOf, type Input } from "../input.js";
import { emptyState, type Failure, parseState, type State } from "./state.js";

const STATE_FILE = "kt-fuzz-state.json";
const LOCK_FILE = "lock";
/** What a kill in the middle of a write leaves behind. */
const HALF_WRITTEN = /^\.kt-.*\.tmp$/;

export const isWorkingFolder = (path: string): boolean => existsSync(join(path, STATE_FILE));

function isRunning(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return isSystemError(error) && error.code === "EPERM";
  }
}

/** The queue, the failures and the counts of a campaign, as plain files. Every write is atomic. */
export class WorkingFolder {
  private constructor(
    readonly path: string,
    public state: State,
  ) {}

  /** For reading only. */
  static open(path: string): WorkingFolder {
    if (!isWorkingFolder(path))
      throw new UsageError(`${path} is not a working folder of kt-fuzz: it has no ${STATE_FILE}`);
    const file = join(path, STATE_FILE);
    return new WorkingFolder(path, parseState(readFileSync(file, "utf8"), file));
  }

  /** Takes a new or empty folder, or one of our own that nobody is using. Call `release` afterwards. */
  static claim(path: string): WorkingFolder {
    if (!isWorkingFolder(path)) {
      if (existsSync(path) && !statSync(path).isDirectory()) throw new UsageError(`${path} is a file; name a folder`);
      if (existsSync(path) && readdirSync(path).some((name) => !HALF_WRITTEN.test(name))) {
        throw new UsageError(`${path} holds files that are not from kt-fuzz; name a new or empty folder`);
      }
      new WorkingFolder(path, emptyState()).save();
    }
    const folder = WorkingFolder.open(path);
    folder.lock();
    return folder;
  }

  release(): void {
    rmSync(join(this.path, LOCK_FILE), { force: true });
  }

  save(): void {
    this.write(STATE_FILE, `${JSON.stringify(this.state)}\n`);
  }

  write(name: string, data: Uint8Array | string): void {
    writeOutput(join(this.path, name), data, { force: true });
  }

  /** Gives the file's name in queue/. */
  enqueue(input: Input): string {
    const name = fileNameOf(input);
    if (!existsSync(join(this.path, "queue", name))) this.write(join("queue", name), input.bytes);
    return name;
  }

  /** Undefined if somebody has removed the file. */
  queued(name: string): Input | undefined {
    return this.read(join(this.path, "queue", name));
  }

  failurePath({ id, extension }: Pick<Failure, "id" | "extension">, kind: "input" | "minimized"): string {
    return join(this.path, "failures", id, kind + extension);
  }

  /** The smallest file that there is of a failure. */
  failureFile(failure: Failure): string {
    return this.failurePath(failure, failure.minimizedSize === undefined ? "input" : "minimized");
  }

  failureInput(failure: Failure, kind: "input" | "minimized"): Input | undefined {
    return this.read(this.failurePath(failure, kind));
  }

  /** Writes a failure's description, with one of its files if given. */
  writeFailure(failure: Failure, kind?: "input" | "minimized", bytes?: Uint8Array): void {
    if (kind && bytes) writeOutput(this.failurePath(failure, kind), bytes, { force: true });
    this.write(join("failures", failure.id, "failure.json"), `${JSON.stringify(failure, null, 2)}\n`);
  }

  attachmentPath({ id }: Pick<Failure, "id">, name: string): string {
    return join(this.path, "failures", id, name);
  }

  /** Adds a file that explains a failure. */
  attach(failure: Failure, name: string, data: Uint8Array | string): void {
    writeOutput(this.attachmentPath(failure, name), data, { force: true });
    failure.attachments = [...new Set([...(failure.attachments ?? []), name])];
  }

  /** Undefined if somebody has removed the file. */
  attachment(failure: Failure, name: string): Uint8Array | undefined {
    return this.read(this.attachmentPath(failure, name))?.bytes;
  }

  private read(path: string): Input | undefined {
    return existsSync(path) ? { bytes: readFileSync(path), extension: extensionOf(path) } : undefined;
  }

  private lock(): void {
    const path = join(this.path, LOCK_FILE);
    const [pid, host] = existsSync(path) ? readFileSync(path, "utf8").split(" ") : [];
    if (host === hostname() && isRunning(Number(pid))) {
      throw new UsageError(
        `${this.path} is in use by process ${pid}; name another folder, or remove ${path} if that is no kt-fuzz`,
      );
    }
    if (pid !== undefined) this.release();
    writeFileSync(path, `${process.pid} ${hostname()}`, { flag: "wx" });
    for (const name of ["queue", "failures"]) mkdirSync(join(this.path, name), { recursive: true });
  }
}
