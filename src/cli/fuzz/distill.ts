import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { branchOf } from "../../../fuzz/coverage/features.js";
import { type Candidate, distill } from "../../../fuzz/distill.js";
import { isWorkingFolder, WorkingFolder } from "../../../fuzz/folder/working-folder.js";
import { fileNameOf, type Seed } from "../../../fuzz/input.js";
import type { Judge } from "../../../fuzz/worker/judge.js";
import { UsageError } from "../../core/errors.js";
import { printable } from "../../core/printable.js";
import { grouped, plural } from "../../core/wording.js";
import { printableJson } from "../../report/printable-json.js";
import { SCHEMA_VERSION } from "../../report/report.js";
import { writeOutput } from "../../system/output-file.js";
import { print } from "../../system/print.js";
import { Progress } from "../../system/progress.js";
import { isFolder } from "../../system/walk.js";
import { Exit, raiseExitCode } from "../shared/exit-code.js";
import { type JudgeFlags, tell } from "./flags.js";
import { fittedSettings, seedsOf, withJudge } from "./inputs.js";

/** The variant under which each file of a working folder joined its queue. */
function queuedVariants(paths: readonly string[]): Map<string, number> {
  const entries = paths.filter(isWorkingFolder).flatMap((path) => WorkingFolder.open(path).state.queue);
  return new Map(entries.map(({ file, variant }) => [file, variant]));
}

async function measure(
  judge: Judge,
  seeds: readonly Seed[],
  variants: Map<string, number>,
): Promise<(Candidate & Seed)[]> {
  const candidates: (Candidate & Seed)[] = [];
  const progress = new Progress("files");
  // Tables that are built on first use would be credited to whichever file came first.
  for (const seed of new Map(seeds.map((seed) => [seed.extension, seed])).values()) await judge.judge(seed, 0);
  for (const [index, seed] of seeds.entries()) {
    const { outcome, features } = await judge.judge(seed, variants.get(basename(seed.name)) ?? 0);
    const covers = [...new Set(features.flatMap((feature) => branchOf(feature) ?? [])), ...outcome.codes];
    if (outcome.fault) {
      progress.clear();
      tell(`${seed.name} is left out, since it fails the ${outcome.fault.oracle} oracle`);
      raiseExitCode(Exit.damaged);
    } else if (outcome.format) candidates.push({ ...seed, size: seed.bytes.length, covers });
    progress.update(index + 1, seeds.length);
  }
  progress.clear();
  return candidates;
}

export async function distillFiles(paths: string[], flags: JudgeFlags & { out: string }): Promise<void> {
  const { out } = flags;
  if (existsSync(out) && (!isFolder(out) || readdirSync(out).length > 0))
    throw new UsageError(`${out} already exists; name a new or empty folder`);
  const seeds = seedsOf(paths, flags);
  const candidates = await withJudge(await fittedSettings(seeds, flags), (judge) =>
    measure(judge, seeds, queuedVariants(paths)),
  );
  if (candidates.length === 0) throw new UsageError("none of the files is of a supported format");
  const kept = distill(candidates);
  for (const seed of kept) writeOutput(join(out, fileNameOf(seed)), seed.bytes);
  const goals = [...new Set(kept.flatMap(({ covers }) => covers))];
  const branches = goals.filter((goal) => typeof goal === "number").length;
  const codes = goals.length - branches;
  const files = kept.map((seed) => ({ file: join(out, fileNameOf(seed)), source: seed.name }));
  const summary = `wrote ${grouped(kept.length)} of ${plural(seeds.length, "file")} to ${printable(out)}: the same ${grouped(branches)} branches and ${plural(codes, "finding code")}`;
  await print(
    `${flags.json ? printableJson({ schemaVersion: SCHEMA_VERSION, inputs: seeds.length, branches, codes, files }, 2) : summary}\n`,
  );
}
