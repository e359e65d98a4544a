import { UsageError } from "../../core/errors.js";
import { printable } from "../../core/printable.js";
import { jsonLines } from "../../report/json-lines.js";
import { type RepairReport, type RepairSummary, repairLines, summaryLine } from "../../report/repair.js";
import { SCHEMA_VERSION } from "../../report/report.js";
import { systemPath } from "../../system/file-name.js";
import { type InputFile, InputPaths, listInputs } from "../../system/input-files.js";
import { checkOutput, type OutputOptions, writeOutput } from "../../system/output-file.js";
import { printLines } from "../../system/print.js";
import { Progress } from "../../system/progress.js";
import { readInput, STANDARD_INPUT } from "../../system/read-input.js";
import { readRescueMap } from "../../system/read-rescue-map.js";
import { colorsFor, columnsOf } from "../../system/terminal.js";
import { isFolder } from "../../system/walk.js";
import { Exit, raiseExitCode } from "../shared/exit-code.js";
import { Destination, STANDARD_OUTPUT } from "./destination.js";
import type { RepairFlags } from "./flags.js";
import { refusal, repairFile, type Workshop } from "./repair-file.js";

const EXIT_OF_OUTCOME = { healthy: Exit.ok, repaired: Exit.ok, failed: Exit.damaged, refused: Exit.usage } as const;

function checkFlags(paths: readonly string[], { map, like, output, json }: RepairFlags, isMany: boolean): void {
  if (map !== undefined && isMany) throw new UsageError("a mapfile describes one file, so --map takes one input");
  if ([...paths, like, map].filter((path) => path === STANDARD_INPUT).length > 1) {
    throw new UsageError("standard input (-) can be read only once");
  }
  if (output !== STANDARD_OUTPUT) return;
  if (json) throw new UsageError("the file and the JSON cannot both go to standard output; name an output file");
  if (process.stdout.isTTY) throw new UsageError("standard output is a terminal; redirect it, or name a file");
}

function openWorkshop(inputs: readonly InputFile[], flags: RepairFlags, isMany: boolean): Workshop {
  const destination = new Destination(flags, isMany);
  const guarded = new InputPaths([...inputs.map(({ path }) => path), flags.like, flags.map]);
  const optionsFor = (path: string): OutputOptions => ({ force: flags.force, inputs: guarded.at(path) });
  for (const path of destination.files) checkOutput(path, optionsFor(path));
  return {
    flags,
    destination,
    like: flags.like === undefined ? undefined : readInput(systemPath(flags.like), flags.maxBytes),
    unread: flags.map === undefined ? undefined : readRescueMap(flags.map),
    write(products) {
      for (const { path } of products) if (path !== STANDARD_OUTPUT) checkOutput(path, optionsFor(path));
      for (const { path, bytes } of products) {
        if (path === STANDARD_OUTPUT) process.stdout.write(bytes);
        else writeOutput(path, bytes, optionsFor(path));
      }
    },
  };
}

async function show(report: RepairReport, { output }: RepairFlags): Promise<void> {
  const stream = output === STANDARD_OUTPUT || report.output === null ? process.stderr : process.stdout;
  const lines = repairLines(report, colorsFor(stream), columnsOf(stream));
  if (stream === process.stdout) await printLines(lines);
  else stream.write(`${[...lines].join("\n")}\n`);
}

async function repairMany(inputs: readonly InputFile[], workshop: Workshop): Promise<void> {
  const { flags } = workshop;
  const summary: RepairSummary = { files: inputs.length, repaired: 0, healthy: 0, failed: 0, refused: 0, skipped: 0 };
  const files: RepairReport[] = [];
  const progress = new Progress("files");
  for (const [index, input] of inputs.entries()) {
    progress.update(index, inputs.length);
    let report: RepairReport;
    try {
      report = repairFile(input, workshop);
    } catch (error) {
      report = refusal(input.path, error);
    }
    // A folder holds all sorts of files, and it is no failure that some are not pictures of ours.
    const isForeign = input.found && report.outcome === "failed" && report.before.format === null;
    summary[isForeign ? "skipped" : report.outcome]++;
    if (!isForeign) raiseExitCode(EXIT_OF_OUTCOME[report.outcome]);
    if (flags.json) files.push(report);
    else {
      progress.clear();
      await show(report, flags);
    }
  }
  progress.clear();
  await printLines(flags.json ? jsonLines({ schemaVersion: SCHEMA_VERSION, files, summary }) : [summaryLine(summary)]);
}

export async function repairFiles(paths: readonly string[], flags: RepairFlags): Promise<void> {
  const isMany = paths.length > 1 || paths.some(isFolder);
  checkFlags(paths, flags, isMany);
  const outputs = [flags.output, flags.mask].filter((path) => path !== undefined);
  const inputs = listInputs(paths, outputs, (path, reason) =>
    process.stderr.write(`${printable(path)}: skipped: ${reason}\n`),
  );
  const workshop = openWorkshop(inputs, flags, isMany);
  if (isMany) return repairMany(inputs, workshop);
  const report = repairFile(inputs[0]!, workshop);
  raiseExitCode(EXIT_OF_OUTCOME[report.outcome]);
  await (flags.json ? printLines(jsonLines(report)) : show(report, flags));
}
