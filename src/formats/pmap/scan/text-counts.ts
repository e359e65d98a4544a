import { colorName } from "../../../core/color.js";
import type { FindingKind } from "../../../core/finding.js";
import { grouped, plural } from "../../../core/wording.js";
import { isLineBreak } from "../characters.js";
import { pmapFindings, textFindings } from "../findings.js";
import { Doubt, NO_COUNT } from "../position-list.js";
import type { Scan } from "./scan.js";

const SHORTEST_LINE = "#RRGGBB 0\n".length;
/** What is left where text was lost, and two pieces of lines have met. */
const SEAMS: readonly FindingKind[] = [
  textFindings.pixelCountMismatch,
  pmapFindings.invalidPosition,
  pmapFindings.invalidColor,
];
/** More prose than this, in a map that lacks lines, has taken their place. */
const LONGEST_COMMENT = 256;

/** Holds a text map to its two kinds of count, and blames a count only when no other fault explains it. */
export class Counts {
  /** The colour count has been passed, whether or not it could be read. */
  hasHeader = false;
  /** Damage was reported that may have swallowed or split lines. */
  linesInDoubt = false;
  private header?: { colors: number; from: number; to: number };
  private lines = 0;

  // The line being read.
  private entry = -1;
  private declared = NO_COUNT;
  private countFrom = 0;
  private countTo = 0;
  /** Words that stood for a position but gave none. */
  private skipped = 0;
  private damage: "none" | "words" | "stretch" = "none";

  constructor(private readonly scan: Scan) {}

  get listed(): number {
    const { list } = this.scan;
    return this.entry < 0 ? 0 : list.count - list.firsts[this.entry]! + this.skipped;
  }

  get lineIsFull(): boolean {
    return this.listed >= this.declared;
  }

  get expectsMoreLines(): boolean {
    return this.header !== undefined && this.lines < this.header.colors;
  }

  setHeader(colors: number, from: number, to: number): void {
    this.hasHeader = true;
    this.header = { colors, from, to };
    this.scan.announcedEntries = colors;
    this.scan.list.reserveEntries(Math.min(colors, Math.ceil(this.scan.end / SHORTEST_LINE)));
  }

  /** Call it before the line's entry is added. */
  startLine(): void {
    this.closeLine();
    this.hasHeader = true;
    this.lines++;
    this.entry = this.scan.list.entries;
    this.declared = NO_COUNT;
    this.skipped = 0;
    this.damage = "none";
  }

  declare(count: number, from: number, to: number): void {
    this.declared = count;
    this.countFrom = from;
    this.countTo = to;
    const { trace } = this.scan.list;
    if (trace) trace.declared[this.entry] = count;
  }

  skipPosition(): void {
    this.skipped++;
  }

  skipWords(words: number): void {
    this.skipped += words;
    if (words > 1) this.linesInDoubt = true;
    if (this.damage === "none") this.damage = "words";
  }

  skipStretch(): void {
    this.damage = "stretch";
    this.hasHeader = true;
    this.linesInDoubt = true;
  }

  private closeLine(): void {
    if (this.entry < 0) return;
    const { list, faults } = this.scan;
    const { listed, declared, entry } = this;
    if (listed === declared && this.damage !== "stretch") {
      // The count vouches that no other line's positions have joined this one.
      for (let part = entry + 1; part < list.entries; part++) list.doubts[part]! &= ~Doubt.afterDamage;
      if (listed > 0) return;
      faults.add(textFindings.emptyColor, this.countFrom, this.countTo, () => {
        return `${colorName(list.colors[entry]!)} has no positions; PyPalette refuses such a line`;
      });
    } else if (this.damage !== "none") this.linesInDoubt = true;
    else if (declared !== NO_COUNT) {
      list.doubts[entry]! |= Doubt.miscounted;
      faults.add(textFindings.pixelCountMismatch, this.countFrom, this.countTo, () => {
        return `the pixel count of ${colorName(list.colors[entry]!)} is ${grouped(declared)}, but its line lists ${plural(listed, "position")}`;
      });
    }
  }

  /** `unfinished` names the item in which the text stops, if it stops in one. */
  finish(unfinished: string | undefined): void {
    const { scan, header } = this;
    const miscounts = (): number => scan.faults.countOf(textFindings.pixelCountMismatch);
    const endsLine = scan.bytes.subarray(scan.end, scan.paddingStart).some(isLineBreak);
    const isShort = !this.lineIsFull && this.damage === "none" && !endsLine;
    if (unfinished || (isShort && (this.expectsMoreLines || miscounts() === 0))) {
      if (this.lineIsFull) this.closeLine();
      this.reportCut(unfinished);
      return;
    }
    this.closeLine();
    if (!header || this.linesInDoubt || this.lines === header.colors) return;
    if (this.lines > header.colors) {
      const message = `the colour count is ${grouped(header.colors)}, but ${plural(this.lines, "colour line")} follow; all are read`;
      scan.faults.add(textFindings.colorCountMismatch, header.from, header.to, () => message);
    } else if (!this.blameLostLines(header.colors - this.lines, header.to)) this.reportCut(undefined);
  }

  /** Lines that are lacking were cut off the end, unless one other fault shows where they went. */
  private blameLostLines(lost: number, headerEnd: number): boolean {
    const { faults } = this.scan;
    const lacking = `the map lacks ${plural(lost, "colour line")}`;
    const [seam, second] = faults.kept.filter(({ kind }) => SEAMS.includes(kind));
    if (seam && !second) {
      seam.message += `, and ${lacking}: text was probably lost in this line`;
      return true;
    }
    const prose = faults.kept.find(
      ({ from, to, moreLines }) => moreLines && from > headerEnd && to - from > LONGEST_COMMENT,
    );
    if (prose)
      faults.add(pmapFindings.foreignData, prose.from, prose.to, () => `other text stands here, and ${lacking}`);
    return prose !== undefined;
  }

  private reportCut(unfinished: string | undefined): void {
    const { header, scan } = this;
    const lacking = [
      !this.lineIsFull &&
        `${grouped(this.declared - this.listed)} of the ${plural(this.declared, "position")} of this line`,
      header &&
        this.expectsMoreLines &&
        `${grouped(header.colors - this.lines)} of the ${plural(header.colors, "colour line")}`,
    ].filter(Boolean);
    const where = unfinished ? `inside ${unfinished}` : "early";
    const effect = lacking.length > 0 ? ` and lacks ${lacking.join(", and ")}` : "";
    const isCertain = unfinished !== undefined || lacking.length > 1;
    scan.cut(`the text ends ${where}${effect}${isCertain ? "" : "; it is cut, or the count is too high"}`);
  }
}
