import { basename, resolve } from "node:path";
import crc32 from "crc-32";
import { UsageError } from "../../core/errors.js";
import { STANDARD_INPUT } from "../../system/read-input.js";
import { readLines } from "../../system/read-lines.js";
import { type SkipListener, walk } from "../../system/walk.js";
import type { Input } from "./check-files.js";
import type { ValidateFlags } from "./flags.js";

/** A report may be written into the folder that is being checked. */
function ownOutputTest(reports: readonly string[] = []): (path: string) => boolean {
  const names = new Set(reports.map((path) => basename(path)));
  const paths = new Set(reports.map((path) => resolve(path)));
  return (path) => path.includes(`.kt-${process.pid}-`) || (names.has(basename(path)) && paths.has(resolve(path)));
}

/** A file's shard follows from its name below the folder, so machines agree wherever they mount it and whatever else it holds. */
export function* inputsAt(roots: readonly string[], flags: ValidateFlags, onSkip?: SkipListener): Generator<Input> {
  const { shard } = flags;
  const isOwnOutput = ownOutputTest(flags.report);
  for (const root of roots) {
    for (const { path, relative, failure } of walk([root], onSkip)) {
      const name = path === root ? path : relative;
      if (shard && (crc32.str(name.replaceAll("\\", "/")) >>> 8) % shard.count !== shard.index - 1) continue;
      if (!isOwnOutput(path)) yield { path, refusal: failure?.finding };
    }
  }
}

export async function* allInputs(
  paths: readonly string[],
  flags: ValidateFlags,
  onSkip: SkipListener,
): AsyncGenerator<Input> {
  yield* inputsAt(paths, flags, onSkip);
  if (flags.filesFrom === undefined) return;
  for await (const line of readLines(flags.filesFrom)) {
    if (line.includes("\0")) throw new UsageError(`${flags.filesFrom} is not a list of paths: it mixes NUL and lines`);
    if (line) yield* inputsAt([line === STANDARD_INPUT ? "./-" : line], flags, onSkip);
  }
}
