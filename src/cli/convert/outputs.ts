import { UsageError } from "../../core/errors.js";
import { plural } from "../../core/wording.js";
import { InputPaths } from "../../system/input-files.js";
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

/** Writes files, never over an input, and says so. */
export class Outputs {
  written = 0;
  private readonly inputs: InputPaths;

  constructor(
    inputs: readonly string[],
    private readonly flags: ConvertFlags,
    private readonly log: Log,
  ) {
    this.inputs = new InputPaths([...inputs, flags.like, flags.into]);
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
    return { force: this.flags.force, inputs: this.inputs.at(path) };
  }
}
