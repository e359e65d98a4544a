import { randomInt } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { basename, join, normalize, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { dictionaryLines, sampleTokens } from "../../../fuzz/external/dictionary.js";
import { SeedGenerator } from "../../../fuzz/external/generator.js";
import { specTokens } from "../../../fuzz/external/spec-tokens.js";
import { fileNameOf } from "../../../fuzz/input.js";
import { UsageError } from "../../core/errors.js";
import type { KsySpec } from "../../core/kaitai/ksy.js";
import { printable } from "../../core/printable.js";
import { grouped, plural } from "../../core/wording.js";
import { formatById } from "../../formats/registry.js";
import { printableJson } from "../../report/printable-json.js";
import { SCHEMA_VERSION } from "../../report/report.js";
import { readSpecFiles } from "../../system/ksy/spec-files.js";
import { checkOutput, writeOutput } from "../../system/output-file.js";
import { print } from "../../system/print.js";
import { Progress } from "../../system/progress.js";
import { isFolder } from "../../system/walk.js";
import { type JudgeFlags, tell } from "../fuzz/flags.js";
import { seedsOf } from "../fuzz/inputs.js";
import { Exit, raiseExitCode } from "../shared/exit-code.js";
import { ksyFormatOf } from "../shared/ksy-options.js";

const DEFAULT_MAX_PIXELS = 2 ** 22;

export interface GenerateFlags extends JudgeFlags {
  count: number;
  out: string;
  valid?: boolean;
  dict?: string;
  force?: boolean;
  seed?: number;
  format?: string[];
}

/** The user's spec with its imports, or those of ours that describe files with the formats' extensions. */
function specsOf(formats: readonly string[], { ksy, ksyPath = [] }: GenerateFlags): KsySpec[] {
  if (ksy) return readSpecFiles(ksy, ksyPath).map(({ spec }) => spec);
  const folder = fileURLToPath(new URL("../ksy", import.meta.url));
  const extensions = formats.flatMap((id) => formatById(id).extensions);
  return readdirSync(folder)
    .filter((name) => name.endsWith(".ksy"))
    .map((name) => readSpecFiles(join(folder, name), [])[0]!.spec)
    .filter(({ meta }) => [meta["file-extension"]].flat().some((extension) => extensions.includes(`.${extension}`)));
}

/** Not inside the folder, where a fuzzer would take it for a seed. */
function dictionaryPath({ dict, out }: GenerateFlags): string {
  return dict ?? normalize(join(out, "..", `${basename(resolve(out))}.dict`));
}

function writeFiles(generator: SeedGenerator, { out, count }: GenerateFlags): { file: string; format: string }[] {
  const files: { file: string; format: string }[] = [];
  const progress = new Progress("files");
  for (const generated of generator.files()) {
    const file = join(out, fileNameOf(generated));
    writeOutput(file, generated.bytes);
    progress.update(files.push({ file, format: generated.format }), count);
    if (files.length === count) break;
  }
  progress.clear();
  return files;
}

export async function generate(paths: string[], flags: GenerateFlags): Promise<void> {
  const { out, count, valid = false, force, seed = randomInt(1, 1_000_000), format: formats = [] } = flags;
  if (flags.ksy && flags.format) throw new UsageError("--format has no meaning with --ksy, which reads every file");
  if (existsSync(out) && (!isFolder(out) || readdirSync(out).length > 0))
    throw new UsageError(`${out} already exists; name a new or empty folder`);
  const samples = seedsOf(paths, flags);
  const dictionary = dictionaryPath(flags);
  const outputOptions = { force, inputs: [...samples.map(({ name }) => name), ...(flags.ksy ? [flags.ksy] : [])] };
  checkOutput(dictionary, outputOptions);
  const options = { maxPixels: flags.maxPixels ?? DEFAULT_MAX_PIXELS, format: await ksyFormatOf(flags) };
  const generator = new SeedGenerator(samples, { seed, valid, formats, options });
  if (generator.formats.length === 0) {
    const kind = options.format?.id ?? (formats.join(" or ") || "any supported format");
    throw new UsageError(`none of the samples is a ${valid ? "valid " : ""}file of ${kind}`);
  }
  const files = writeFiles(generator, flags);
  const lines = dictionaryLines([...specTokens(specsOf(generator.formats, flags)), ...sampleTokens(generator.healthy)]);
  writeOutput(dictionary, [`# Tokens of ${generator.formats.join(", ")}`, ...lines, ""].join("\n"), outputOptions);
  if (files.length < count) {
    tell(`the samples gave only ${grouped(files.length)} of ${plural(count, "different file")}; add more samples`);
    raiseExitCode(Exit.damaged);
  }
  const written = `wrote ${plural(files.length, valid ? "valid file" : "mutant")} to ${out} (seed ${seed})`;
  const summary = printable(`${written}, and ${plural(lines.length, "token")} to ${dictionary}`);
  const result = { schemaVersion: SCHEMA_VERSION, seed, valid, dictionary, tokens: lines.length, files };
  await print(`${flags.json ? printableJson(result, 2) : summary}\n`);
}
