import { type Command, Option } from "commander";
import { UsageError } from "../../core/errors.js";
import { pngTarget, targets } from "../../formats/encode/target.js";
import { collect, wholeNumber } from "../shared/option-values.js";
import { addReadOptions, type ReadFlags } from "../shared/read-options.js";

export interface ConvertFlags extends ReadFlags {
  output: string;
  to?: string;
  force?: boolean;
  writer?: string;
  like?: string;
  strip?: boolean;
  replace?: string[];
  lossy?: boolean;
  dither?: boolean;
  entry?: string;
  into?: string;
  raw?: boolean;
  sourceColorMode?: string;
  bpp?: number;
  align?: number;
  compress?: boolean;
}

const PICTURE_FLAGS = ["to", "writer", "like", "strip", "replace", "lossy", "dither", "bpp", "align", "compress"];

function writersHelp(): string {
  const choices = targets.filter(({ encoder }) => encoder.writers.length > 1);
  const lists = new Map(choices.map(({ extensions, encoder }) => [extensions[0], encoder.writers.join(", ")]));
  return [...lists].map(([extension, writers]) => `${extension}: ${writers}`).join("; ");
}

export function addConvertOptions(command: Command): Command {
  const colorModes = targets.flatMap((target) => target.colorModes ?? []);
  command
    .argument("<input...>", "files, folders or archives; - is standard input")
    .requiredOption("-o, --output <path>", "the file or folder to write; - is standard output")
    .addOption(
      new Option("--to <format>", "the format, if the output's extension does not tell; a folder gets png").choices(
        targets.map(({ id }) => id),
      ),
    )
    .option("-f, --force", "replace existing files")
    .optionsGroup("Pictures:")
    .option("--writer <name>", `whose encoding to follow (${writersHelp()})`)
    .option("--like <original>", "take the metadata and palette from this file")
    .addOption(new Option("--strip", "drop the metadata, such as a PNG's text chunk").conflicts("like"))
    .option("--replace <old=new>", "replace a colour, as '#FF0000=#00FF00'; repeatable", collect)
    .option("--lossy", "accept fewer or rounded colours and dropped alpha")
    .option("--dither", "with --lossy, spread the error over nearby pixels")
    .optionsGroup("Archives:")
    .option("--entry <n>", "only this entry, by number or name")
    .option("--into <archive>", "write a copy of this archive with the input as --entry")
    .addOption(new Option("--raw", "extract or insert entries unchanged").conflicts(PICTURE_FLAGS))
    .optionsGroup("Garmin bitmaps:")
    .option("--bpp <n>", "bits a pixel: 1, 2, 4, 8 or 16", wholeNumber(1))
    .option("--align <n>", "pad rows to a multiple of n bytes", wholeNumber(1))
    .option("--compress", "compress with LZW")
    .option("--no-compress", "store raw rows")
    .addOption(
      new Option("--source-color-mode <mode>", "the input's, when both are Garmin bitmaps").choices(colorModes),
    )
    .optionsGroup("Reading:");
  addReadOptions(command, "a Garmin output's palette or colour layout, or else the one to assume for the input");
  const as = command.options.find((option) => option.name() === "as")!;
  as.choices([pngTarget.id, ...(as.argChoices ?? [])]);
  return command;
}

export function checkFlags(inputs: readonly string[], { into, entry, dither, lossy, like }: ConvertFlags): void {
  if (dither && !lossy) throw new UsageError("--dither changes pixels, so it needs --lossy too");
  if (into !== undefined && entry === undefined) throw new UsageError("--into needs --entry N, the entry to replace");
  if (into !== undefined && inputs.length > 1) throw new UsageError("--into replaces one entry, so name one input");
  if ([...inputs, into, like].filter((path) => path === "-").length > 1) {
    throw new UsageError("standard input (-) can be read only once");
  }
}
