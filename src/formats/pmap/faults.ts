import type { FindingKind } from "../../core/finding.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { joinForeignText } from "./foreign-text.js";
import type { MapText } from "./map-text.js";

/** A finding whose place is still a range of characters. */
export interface Fault {
  kind: FindingKind;
  from: number;
  to: number;
  message: string;
  pixel?: number;
  /** In how many more places the same was found. */
  recurrences?: number;
  /** How many lines of other text follow it directly. */
  moreLines?: number;
}

/** Holds a map's findings back until it is known which of them share a cause. Repeats past a limit are only counted. */
export class Faults {
  readonly kept: Fault[] = [];
  private readonly counts = new Map<FindingKind, number>();
  private readonly habits = new Map<string, Fault>();
  private lastError?: Fault;

  constructor(private readonly maxOfOneKind: number) {}

  add(kind: FindingKind, from: number, to: number, describe: () => string, pixel?: number): void {
    if (this.hasRoom(kind)) {
      this.kept.push({ kind, from, to, message: describe(), pixel });
      if (kind.severity === "error") this.lastError = this.kept.at(-1);
    }
    this.counts.set(kind, this.countOf(kind) + 1);
  }

  /** For a way of saving that recurs all through a file: one cause, so one finding, where it first shows. */
  addOnce(kind: FindingKind, from: number, to: number, describe: () => string, habit = kind.code): void {
    const first = this.habits.get(habit);
    if (first) {
      first.recurrences = (first.recurrences ?? 0) + 1;
      return;
    }
    this.add(kind, from, to, describe);
    if (this.kept.at(-1)?.from === from) this.habits.set(habit, this.kept.at(-1)!);
  }

  /** Adds a line to the last error, if that reaches as far as `gapFrom`. */
  extendLast(gapFrom: number, to: number): boolean {
    const last = this.lastError;
    if (last?.to !== gapFrom || last.to === last.from) return false;
    last.to = to;
    last.moreLines = (last.moreLines ?? 0) + 1;
    return true;
  }

  private hasRoom(kind: FindingKind): boolean {
    return this.countOf(kind) < Math.max(1, this.maxOfOneKind);
  }

  countOf(kind: FindingKind): number {
    return this.counts.get(kind) ?? 0;
  }

  get errorKinds(): FindingKind[] {
    return [...this.counts.keys()].filter(({ severity }) => severity === "error");
  }

  report(text: MapText, context: ReadContext, isWanted: (kind: FindingKind) => boolean = () => true): void {
    if (this.counts.size === 0) return;
    const placeOf = text.placeFinder();
    const inOrder = this.kept.toSorted((a, b) => a.from - b.from);
    for (const { kind, from, to, message, pixel, recurrences, moreLines } of joinForeignText(inOrder, text)) {
      if (!isWanted(kind)) continue;
      const pixels = pixel === undefined ? undefined : { first: pixel, count: 1 };
      const others = recurrences ? ` (likewise in ${plural(recurrences, "more place")})` : "";
      const lines = moreLines ? ` (with ${plural(moreLines, "more line")})` : "";
      context.report(kind, text.span(from, to), message + lines + others, { ...placeOf(from), pixels });
    }
    for (const [kind, count] of this.counts) {
      if (isWanted(kind)) context.findings.count(kind, Math.max(0, count - Math.max(1, this.maxOfOneKind)));
    }
  }
}
