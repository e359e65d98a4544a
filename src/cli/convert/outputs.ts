import { existsSync, realpathSync } from "node:fs";
import { UsageError } from "../../core/errors.js";
import { plural } from "../../core/wording.js";
import { systemPath } from "../../system/file-name.js";
import { checkOutput, type OutputOptions, writeOutput } from "../../system/output-file.js";
import type { ConvertFlags } from "./flags.js";
import type { Log } from "./log.js";

export const STANDARD_OUTPUT = "-";

/** Bytes that are ready, with what to say of them. */
export interface Product {
  bytes: Uint8Array;
  description: string;
  notes?: readonly string[];
}

export const unchanged = (bytes: Uint8Array): Product => ({
  bytes,
  description: `unchanged, ${plural(bytes.length, "byte")}`,
});

const realPathOf = (path: string): string | undefined =>
  existsSync(systemPath(path)) ? realpathSync.native(systemPath(path), "latin1") : undefined;

/** Writes files, never over an input, and says so. */
export class Outputs {
  written = 0;
  /** By real path, so that an output is not compared with each of many thousand inputs. */
  private readonly inputs: Map<string | undefined, string>;

  constructor(
    inputs: readonly string[],
    private readonly flags: ConvertFlags,
    private readonly log: Log,
  ) {
    const paths = [...inputs, flags.like, flags.into].filter((path) => path !== undefined);
    this.inputs = new Map(paths.map((path) => [realPathOf(path), path]));
    this.inputs.delete(undefined);
  }

  /** Throws a UsageError if `path` may not be written. */
  check(path: string): void {
    if (path !== STANDARD_OUTPUT) checkOutput(path, this.optionsFor(path));
    else if (process.stdout.isTTY) throw new UsageError("standard output is a terminal; redirect it, or name a file");
  }

  write(origin: string, path: string, { bytes, description, notes = [] }: Product): void {
    if (path === STANDARD_OUTPUT) process.stdout.write(bytes);
    else writeOutput(path, bytes, this.optionsFor(path));
    for (const note of notes) this.log.note(origin, note);
    this.log.result(`${origin} -> ${path} (${description})`);
    this.written++;
  }

  private optionsFor(path: string): OutputOptions {
    const input = this.inputs.get(realPathOf(path));
    return { force: this.flags.force, inputs: input === undefined ? [] : [systemPath(input)] };
  }
}
