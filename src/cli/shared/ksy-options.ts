import { type Command, Option } from "commander";
import { UsageError } from "../../core/errors.js";
import type { Format } from "../../core/format.js";
import { collect, sizeWithUnit } from "./option-values.js";

export interface KsyFlags {
  ksy?: string;
  ksyPath?: string[];
  maxFields?: number;
}

export function addKsyOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--ksy <spec>", "read files with your own Kaitai spec (it is code: trust it like code)").conflicts(
        "as",
      ),
    )
    .option("--ksy-path <folder>", "where to look for the spec's imports (repeatable)", collect)
    .option(
      "--max-fields <n>",
      "with --ksy, refuse a file of more fields (default: up to 2 million, by its size)",
      sizeWithUnit,
    );
}

const loaded = new Map<string, Promise<Format>>();

/** The format that `--ksy` describes, for `DecodeOptions.format`; undefined without the flag. Loaded once a thread. */
export async function ksyFormatOf({ ksy, ksyPath, maxFields }: KsyFlags): Promise<Format | undefined> {
  if (ksy === undefined) {
    if (ksyPath || maxFields)
      throw new UsageError(`${ksyPath ? "--ksy-path" : "--max-fields"} only has a meaning with --ksy`);
    return undefined;
  }
  const { loadKsyFormat } = await import("../../system/ksy/load-format.js");
  const key = JSON.stringify([ksy, ksyPath, maxFields]);
  if (!loaded.has(key)) loaded.set(key, loadKsyFormat(ksy, ksyPath, maxFields));
  return loaded.get(key);
}
