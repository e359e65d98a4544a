import type { FindingKind } from "../../../core/finding.js";
import { plural } from "../../../core/wording.js";
import { jsonFindings, pmapFindings, textFindings } from "../../../formats/pmap/findings.js";
import type { Scan } from "../../../formats/pmap/scan/scan.js";
import { type ActionKind, commonActions } from "../actions.js";
import type { RepairJob } from "../repairer.js";
import { pmapActions } from "./actions.js";

const REMEDIES: readonly [ActionKind, string, FindingKind[]][] = [
  [pmapActions.layout, "left out a title or comment", [pmapFindings.comment]],
  [pmapActions.layout, "left out an unknown member", [jsonFindings.unknownMember]],
  [pmapActions.layout, "wrote one line a colour, with single spaces", [textFindings.tab, textFindings.lineBreak]],
  [pmapActions.layout, "rewrote a colour", [pmapFindings.invalidColor]],
  [pmapActions.layout, "rewrote an entry", [jsonFindings.member]],
  [pmapActions.counts, "counted the colours anew", [textFindings.invalidColorCount, textFindings.colorCountMismatch]],
  [pmapActions.counts, "counted the positions anew", [textFindings.invalidPixelCount, textFindings.pixelCountMismatch]],
  [pmapActions.counts, "numbered the entries anew", [jsonFindings.key]],
  [
    pmapActions.positionsDropped,
    "did not copy a position",
    [pmapFindings.invalidPosition, pmapFindings.negativePosition, pmapFindings.hugePosition],
  ],
  [commonActions.resynchronized, "went on at the next sound item", [pmapFindings.foreignData, jsonFindings.syntax]],
  [commonActions.endMissing, "closed the map after its last whole position", [pmapFindings.truncated]],
  [commonActions.dropped, "left out the padding", [pmapFindings.padding]],
];

/** One action for each kind of fault in the text, at its first place. */
export function reportRemedies({ faults, text }: Scan, job: RepairJob): void {
  const placeOf = text.placeFinder();
  const reported = new Set<FindingKind>();
  for (const { kind, from, to, message } of faults.kept.toSorted((a, b) => a.from - b.from)) {
    const [action, done] = REMEDIES.find(([, , kinds]) => kinds.includes(kind)) ?? [];
    if (!action || reported.has(kind)) continue;
    reported.add(kind);
    const count = faults.countOf(kind);
    const others = count > 1 ? ` and in ${plural(count - 1, "more place")}` : "";
    const cause = message.split("; ")[0];
    job.act(action, `${done} in line ${placeOf(from).line}${others}: ${cause}`, text.span(from, to));
  }
}
