import type { DecodeOptions } from "../../src/core/options.js";
import { inspect } from "../../src/formats/read.js";
import { formats } from "../../src/formats/registry.js";
import type { Input } from "../input.js";
import { type Specimen, specimenOf } from "./specimen.js";

/** Up to this size, each entry of a palette is a field too. */
const LARGEST_DETAILED = 512;

/** A plain PNG has no reader of its own, so the format of its extension lends a tree. */
function readWithTree(input: Input & { format: string }, options: DecodeOptions): Specimen {
  const settings = {
    ...options,
    fileName: `input${input.extension}`,
    packets: true,
    outline: input.bytes.length > LARGEST_DETAILED,
  };
  const read = inspect(input.bytes, settings);
  const lender = read.format === null && formats.find(({ extensions }) => extensions.includes(input.extension));
  return specimenOf(input, lender ? inspect(input.bytes, { ...settings, format: lender }) : read);
}

/**
 * Reads a file for the mutators. One that was queued under other options may make a reader throw; it is then mutated as
 * mere bytes, and its mutants show the fault.
 */
export function readSpecimen(input: Input & { format: string }, options: DecodeOptions = {}): Specimen {
  try {
    return readWithTree(input, options);
  } catch {
    return specimenOf(input, { tree: { name: "file", offset: 0, length: input.bytes.length }, images: [] });
  }
}
