import { type Command, Option } from "commander";
import type { DecodeOptions } from "../../core/options.js";
import { formats } from "../../formats/registry.js";
import { sizeWithUnit, wholeNumber } from "./option-values.js";

/** The flags of every command that reads files. */
export interface ReadFlags {
  as?: string;
  colorMode?: string;
  maxPixels?: number;
  maxBytes?: number;
  maxFindings?: number;
}

export function addReadOptions(command: Command, colorModeHelp = "Garmin palette or colour layout to assume"): Command {
  const colorModes = new Set(formats.flatMap((format) => format.colorModes ?? []));
  return command
    .addOption(
      new Option("--as <format>", "skip detection and read as this format").choices(formats.map(({ id }) => id)),
    )
    .addOption(new Option("--color-mode <mode>", colorModeHelp).choices([...colorModes]))
    .option("--max-pixels <n>", "refuse larger pictures (default: 64M)", sizeWithUnit)
    .option("--max-bytes <n>", "refuse larger files (default: 2G)", sizeWithUnit)
    .option("--max-findings <n>", "findings of one code to list for a file (default: 100)", wholeNumber(1));
}

export function decodeOptionsOf(
  { as, colorMode, maxPixels, maxFindings }: ReadFlags,
  fileName?: string,
): DecodeOptions {
  return { format: as, colorMode, maxPixels, maxFindings, fileName };
}
