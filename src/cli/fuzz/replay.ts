import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { findFault, minimizeFault } from "../../../fuzz/engine/triage.js";
import { isCounted } from "../../../fuzz/external/outcomes.js";
import { isWorkingFolder, WorkingFolder } from "../../../fuzz/folder/working-folder.js";
import type { Seed } from "../../../fuzz/input.js";
import { replayCommand } from "../../../fuzz/report/replay-command.js";
import { differenceLines, failureTitle } from "../../../fuzz/report/sections.js";
import { readSeeds } from "../../../fuzz/seeds.js";
import { UsageError } from "../../core/errors.js";
import { printable } from "../../core/printable.js";
import { grouped, plural } from "../../core/wording.js";
import { printableJson } from "../../report/printable-json.js";
import { SCHEMA_VERSION } from "../../report/report.js";
import { checkOutput, writeOutput } from "../../system/output-file.js";
import { print, printLines } from "../../system/print.js";
import { isFolder } from "../../system/walk.js";
import { checkSameKind } from "../fuzz-external/campaign.js";
import { Exit, raiseExitCode } from "../shared/exit-code.js";
import { type JudgeFlags, tell } from "./flags.js";
import { fittedSettings, withJudge } from "./inputs.js";

const DEFAULT_VARIANTS = Array.from({ length: 32 }, (_, variant) => variant);

export interface ReplayFlags extends JudgeFlags {
  variant?: number;
}

/** A saved failure has its variant in the failure.json beside it, and a regression file in its name. */
function variantsFor({ name }: Seed, { variant }: ReplayFlags): number[] {
  if (variant !== undefined) return [variant];
  const description = join(dirname(name), "failure.json");
  const saved = existsSync(description)
    ? /"variant": (\d+)/.exec(readFileSync(description, "utf8"))
    : /\.v(\d+)\.\w+$/.exec(name);
  return saved ? [Number(saved[1]), ...DEFAULT_VARIANTS] : DEFAULT_VARIANTS;
}

function filesOf(path: string, { maxBytes }: ReplayFlags): Seed[] {
  if (!isWorkingFolder(path))
    return readSeeds([path], { maxBytes, onSkip: tell }).filter(
      ({ name }) => !/(failure\.json|README\.md|\.output\.txt|\.difference\.png)$/.test(name),
    );
  const folder = WorkingFolder.open(path);
  return folder.state.failures.flatMap((failure) => readSeeds([folder.failureFile(failure)]));
}

export async function replay(paths: string[], flags: ReplayFlags): Promise<void> {
  for (const path of paths) checkSameKind(path, flags);
  const files = paths.flatMap((path) => filesOf(path, flags));
  const failures: object[] = [];
  const savedLimit = Math.max(
    0,
    ...paths.filter(isWorkingFolder).map((path) => WorkingFolder.open(path).state.read.maxPixels),
  );
  await withJudge(await fittedSettings(files, { maxPixels: savedLimit || undefined, ...flags }), async (judge) => {
    for (const file of files) {
      const found = await findFault(judge, file, variantsFor(file, flags));
      const fails = found && isCounted(found.fault, flags);
      if (fails) failures.push({ ...found.fault, format: found.format, file: file.name, variant: found.variant });
      if (fails) raiseExitCode(Exit.damaged);
      const details = found
        ? [
            failureTitle({ ...found, ...found.fault }),
            ...differenceLines(found.fault),
            ...(flags.exec ? [] : [`variant ${found.variant}`]),
          ]
        : [];
      const lines = [
        `${fails ? "FAILED" : found ? "TOLERATED" : "passed"} ${file.name}`,
        ...details.map((line) => `    ${line}`),
      ];
      if (!flags.json) await printLines(lines.map(printable));
    }
  });
  const result = { schemaVersion: SCHEMA_VERSION, files: files.length, failures };
  await print(
    flags.json
      ? `${printableJson(result, 2)}\n`
      : `${plural(files.length, "file")} replayed, ${failures.length} failed\n`,
  );
}

export async function minimizeFile(path: string, flags: ReplayFlags & { out: string; force?: boolean }): Promise<void> {
  if (isFolder(path)) throw new UsageError(`${path} is a folder; name the file that fails`);
  const file = readSeeds([path], flags)[0]!;
  const outputOptions = { force: flags.force, inputs: [path] };
  checkOutput(flags.out, outputOptions);
  const settings = await fittedSettings([file], flags);
  const { found, bytes, fault } = await withJudge(settings, async (judge) => {
    const found = await findFault(judge, file, variantsFor(file, flags));
    if (!found) throw new UsageError(`${path} passes every oracle, so there is nothing to minimize`);
    return { found, ...(await minimizeFault(judge, file, { ...found.fault, variant: found.variant })) };
  });
  writeOutput(flags.out, bytes, outputOptions);
  const command = replayCommand(flags.out, found.variant, settings.read);
  const result = {
    ...fault,
    format: found.format,
    file: flags.out,
    size: file.bytes.length,
    minimizedSize: bytes.length,
    replay: command,
  };
  if (flags.json) return print(`${printableJson({ schemaVersion: SCHEMA_VERSION, ...result }, 2)}\n`);
  const summary = `wrote ${flags.out}: ${plural(bytes.length, "byte")}, down from ${grouped(file.bytes.length)}`;
  await printLines([summary, `    ${failureTitle(result)}`, `    replay: ${command}`].map(printable));
}
