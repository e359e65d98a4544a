import { constants } from "node:os";
import { isatty } from "node:tty";
import { UsageError } from "../../core/errors.js";
import { generalFindings } from "../../core/general-findings.js";
import { printable } from "../../core/printable.js";
import type { Report } from "../../report/report.js";
import { reportKindOf } from "../../report/validation/report-kinds.js";
import { fails } from "../../report/validation/summary.js";
import type { Settings } from "../../report/validation/writer.js";
import { print } from "../../system/print.js";
import { Progress } from "../../system/progress.js";
import { STANDARD_INPUT } from "../../system/read-input.js";
import { EXIT_OF_VERDICT, Exit, raiseExitCode } from "../shared/exit-code.js";
import { ksyFormatOf } from "../shared/ksy-options.js";
import { ignoredCodes, withoutCodes } from "./codes.js";
import type { ValidateFlags } from "./flags.js";
import { Outputs } from "./outputs.js";
import { fileSource, type Source } from "./source.js";

/** Ctrl-C, a batch system's time limit, and a closed terminal. */
const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const SIGNALLED = 128;

const progress = new Progress("files");

function warn(message: string): void {
  progress.clear();
  process.stderr.write(`kt-validate: ${printable(message)}\n`);
}

function checkUsage(paths: readonly string[], flags: ValidateFlags): void {
  const { merge, shard, map, filesFrom } = flags;
  if (paths.length === 0 && filesFrom === undefined) {
    throw new UsageError(`name ${merge ? "the reports to merge" : "a file or a folder to check"}; --help has examples`);
  }
  if ([...paths, filesFrom, map].filter((path) => path === STANDARD_INPUT).length > 1) {
    throw new UsageError("standard input (-) can be read only once");
  }
  if (paths.includes(STANDARD_INPUT) && isatty(0)) {
    throw new UsageError("standard input (-) is a terminal; pipe a file in, or name it");
  }
  if (merge && (shard ?? map ?? filesFrom ?? flags.as ?? flags.ksy) !== undefined) {
    throw new UsageError("--merge checks no files, so it goes without --shard, --map, --files-from, --as and --ksy");
  }
}

function settingsOf(flags: ValidateFlags, ignoring: readonly string[], source: Settings): Settings {
  const ignored = [...new Set([...ignoring, ...(source.ignored ?? [])])].sort();
  return {
    strict: flags.strict || source.strict || undefined,
    ignored: ignored.length > 0 ? ignored : undefined,
    shard: source.shard,
    otherVersions: source.otherVersions?.length ? source.otherVersions : undefined,
  };
}

function exitCodeOf(report: Report, strict?: boolean): number {
  if (report.findings[0]?.code === generalFindings.bug.code) return Exit.bug;
  return Math.max(EXIT_OF_VERDICT[report.verdict], fails(report, strict) ? Exit.damaged : Exit.ok);
}

/** However the process is ended, a closed pipe included, the reports so far are well-formed and say that they are incomplete. */
function finishOnStop(outputs: Outputs): void {
  process.once("exit", () => outputs.finish(false));
  for (const signal of STOP_SIGNALS) {
    process.once(signal, () => {
      progress.clear();
      outputs.finish(false);
      process.stdout.write(outputs.takePrinted(), () => process.exit(SIGNALLED + constants.signals[signal]));
    });
  }
}

async function pour(source: Source, outputs: Outputs, { ignored = [], strict }: Settings): Promise<void> {
  let done = 0;
  for await (const rows of source.batches) {
    for (const row of rows) {
      const report = withoutCodes(row.report, ignored);
      outputs.add({ ...row, report });
      raiseExitCode(exitCodeOf(report, strict));
    }
    const text = outputs.takePrinted();
    if (text && process.stdout.isTTY) progress.clear();
    if (text) await print(text);
    done += rows.length;
    progress.update(done, source.total());
  }
}

export async function validate(paths: string[], flags: ValidateFlags): Promise<void> {
  checkUsage(paths, flags);
  const ignoring = ignoredCodes(flags.ignore);
  const thumbnails = flags.thumbnails || (flags.report ?? []).some((path) => reportKindOf(path).showsThumbnails);
  // A mistake in the spec is reported before any report is begun.
  await ksyFormatOf(flags);
  const source = flags.merge
    ? await (await import("./merge.js")).mergeSource(paths)
    : fileSource(paths, flags, thumbnails, warn);
  const settings = settingsOf(flags, ignoring, source.settings);
  const inputs = [...paths, flags.filesFrom, flags.map].filter((path) => path !== undefined);
  const outputs = await Outputs.open(flags, settings, inputs);
  finishOnStop(outputs);
  try {
    await pour(source, outputs, settings);
    progress.clear();
    const gaps = source.gaps();
    const { files } = outputs.finish(gaps.length === 0);
    await print(outputs.takePrinted());
    for (const gap of gaps) warn(gap);
    if (gaps.length > 0) raiseExitCode(Exit.usage);
    if (files === 0 && !flags.shard) warn("found no file to check");
  } catch (error) {
    progress.clear();
    if (error instanceof UsageError) outputs.discard();
    throw error;
  }
}
