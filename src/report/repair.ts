import { printable } from "../core/printable.js";
import { grouped, plural } from "../core/wording.js";
import { commonActions } from "../recover/repair/actions.js";
import type { RepairAction, RepairResult } from "../recover/repair/index.js";
import type { OriginCounts } from "../recover/repair/mask.js";
import type { Colors } from "../system/terminal.js";
import type { Report, SCHEMA_VERSION } from "./report.js";
import { indented } from "./text-layout.js";

export interface RepairReport {
  schemaVersion: typeof SCHEMA_VERSION;
  path: string;
  /** Null when nothing was written. */
  output: string | null;
  mask?: string;
  outcome: RepairResult["outcome"];
  actions: RepairAction[];
  /** Of all pictures together, and of each. */
  pixels: OriginCounts;
  images: (OriginCounts & { name?: string; width: number; height: number })[];
  before: Report;
  /** Of the repaired file in its own format, also when a PNG was written; without one, the same as `before`. */
  after: Report;
}

export type RepairSummary = Record<RepairResult["outcome"] | "files" | "skipped", number>;

const OUTCOME_COLOR = { healthy: "green", repaired: "green", failed: "red", refused: "magenta" } as const;
const MOST_ACTIONS_SHOWN = 40;

export function countPixels(images: readonly OriginCounts[]): OriginCounts {
  const total = (origin: keyof OriginCounts): number => images.reduce((sum, image) => sum + image[origin], 0);
  return { decoded: total("decoded"), moved: total("moved"), filled: total("filled") };
}

/** Never rounded to 0% or 100%, which would say "none" or "all". */
function share(count: number, total: number): string {
  if (count === 0) return "0";
  const percent = count === total ? "100" : Math.min(99.9, Math.max(0.1, (count / total) * 100)).toFixed(1);
  return `${grouped(count)} (${count / total < 0.0005 ? "<" : ""}${percent}%)`;
}

function pixelsLine({ decoded, moved, filled }: OriginCounts): string {
  const total = decoded + moved + filled;
  return `  pixels: ${share(decoded, total)} decoded, ${share(moved, total)} moved, ${share(filled, total)} filled`;
}

function* actionLines({ code, message, offset }: RepairAction, colors: Colors, columns: number): Generator<string> {
  const paint = code === commonActions.ambiguous.code ? colors.yellow : colors.cyan;
  yield `  ${paint(code)}${offset === undefined ? "" : ` at byte ${offset}`}`;
  yield* indented(printable(message), "    ", columns);
}

export function* repairLines(report: RepairReport, colors: Colors, columns: number): Generator<string> {
  const { path, output, outcome, actions, before, mask } = report;
  const verdict = colors.bold(colors[OUTCOME_COLOR[outcome]](outcome === "failed" ? "not repaired" : outcome));
  const written = output === null ? "" : ` -> ${printable(output)}`;
  if (outcome === "refused" || outcome === "failed") {
    const reason = outcome === "failed" ? actions[0] : before.findings.find(({ severity }) => severity === "error");
    yield `${printable(path)}: ${verdict}: ${printable(reason?.message ?? "")}`;
    return;
  }
  yield `${printable(path)}: ${verdict}${outcome === "healthy" ? ", nothing to repair" : ""}${written}`;
  for (const action of actions.slice(0, MOST_ACTIONS_SHOWN)) yield* actionLines(action, colors, columns);
  if (actions.length > MOST_ACTIONS_SHOWN)
    yield `  and ${plural(actions.length - MOST_ACTIONS_SHOWN, "more action")}, which --json lists`;
  if (outcome === "repaired" && report.images.length > 0) yield pixelsLine(report.pixels);
  if (mask !== undefined) yield `  mask: ${printable(mask)}`;
}

export function summaryLine({ files, repaired, healthy, failed, refused, skipped }: RepairSummary): string {
  const rest = { "not repaired": failed, refused, "of no supported format": skipped };
  const others = Object.entries(rest).flatMap(([name, count]) => (count > 0 ? `, ${grouped(count)} ${name}` : []));
  return `${plural(files, "file")}: ${grouped(repaired)} repaired, ${grouped(healthy)} healthy${others.join("")}`;
}
