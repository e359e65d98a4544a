import { basename } from "node:path";
import { UsageError } from "../../core/errors.js";
import type { Format } from "../../core/format.js";
import { printable } from "../../core/printable.js";
import { checkWithTree } from "../../formats/check.js";
import { formats } from "../../formats/registry.js";
import type { Inspection } from "../../report/inspection/inspection.js";
import { select } from "../../report/inspection/select.js";
import { inspectionText } from "../../report/inspection/text.js";
import { needsPackets, type Views } from "../../report/inspection/views.js";
import { printLines } from "../../system/print.js";
import { RefusedInput, readInput, STANDARD_INPUT } from "../../system/read-input.js";
import { colorsFor, columnsOf } from "../../system/terminal.js";
import { EXIT_OF_VERDICT, Exit, raiseExitCode } from "../shared/exit-code.js";
import { type KsyFlags, ksyFormatOf } from "../shared/ksy-options.js";
import { decodeOptionsOf, type ReadFlags } from "../shared/read-options.js";

interface InspectFlags extends ReadFlags, KsyFlags, Views {
  select?: string;
  json?: boolean;
  html?: string;
  force?: boolean;
}

/** Single palette entries and the like are costly in a large archive, so they are read only when they can be seen. */
function needsDetail({ all, json, depth, select: path, at }: InspectFlags): boolean {
  return Boolean(all || json || path || at !== undefined || (depth ?? 0) > 1);
}

function inspectFile(path: string, flags: InspectFlags, userFormat?: Format): Inspection {
  const bytes = readInput(path, flags.maxBytes);
  const options = { ...decodeOptionsOf(flags, path), packets: needsPackets(flags), outline: !needsDetail(flags) };
  const result = checkWithTree(bytes, { ...options, format: userFormat ?? options.format });
  const title = (userFormat ?? formats.find(({ id }) => id === result.format))?.title ?? "unknown format";
  return { path, bytes, title, result, selection: select(result, flags.select) };
}

async function writePage({ path, bytes, result }: Inspection, target: string, flags: InspectFlags): Promise<void> {
  const [{ viewerPage }, { writeOutput }] = await Promise.all([
    import("../../report/viewer-page.js"),
    import("../../system/output-file.js"),
  ]);
  const name = path === STANDARD_INPUT ? "standard input" : basename(path);
  writeOutput(
    target,
    viewerPage({ name, bytes, options: decodeOptionsOf(flags), inspected: flags.ksy ? result : undefined }),
    {
      force: flags.force,
      inputs: [path],
    },
  );
  process.stderr.write(`wrote ${printable(target)}\n`);
}

async function show(inspection: Inspection, flags: InspectFlags): Promise<void> {
  if (flags.html) await writePage(inspection, flags.html, flags);
  if (flags.json) {
    const { inspectionJson } = await import("../../report/inspection/json.js");
    await printLines(inspectionJson(inspection, flags));
  } else {
    const screen = { colors: colorsFor(process.stdout), columns: columnsOf(process.stdout) };
    await printLines(inspectionText(inspection, flags, screen));
  }
}

async function showRefusal(path: string, refusal: RefusedInput): Promise<void> {
  const [{ refusedReport }, { jsonLines }] = await Promise.all([
    import("../../report/report.js"),
    import("../../report/json-lines.js"),
  ]);
  await printLines(jsonLines(refusedReport(path, refusal.finding, refusal.size)));
}

export async function inspectFiles(paths: string[], flags: InspectFlags): Promise<void> {
  if (flags.html && paths.length > 1)
    throw new UsageError("--html takes one file; kt-validate --report reports on many");
  if (flags.json && (flags.hex || flags.preview))
    throw new UsageError("--hex and --preview are for reading, and have no JSON form");
  const userFormat = await ksyFormatOf(flags);
  for (const [index, path] of paths.entries()) {
    try {
      const inspection = inspectFile(path, flags, userFormat);
      raiseExitCode(EXIT_OF_VERDICT[inspection.result.verdict]);
      if (index > 0 && !flags.json) await printLines([""]);
      await show(inspection, flags);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const place = error instanceof RefusedInput || paths.length === 1 ? "" : `${path}: `;
      process.stderr.write(`kt-inspect: ${printable(place + error.message)}\n`);
      raiseExitCode(Exit.usage);
      if (flags.json && error instanceof RefusedInput) await showRefusal(path, error);
    }
  }
}
