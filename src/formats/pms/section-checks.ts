import { isAllZero } from "../../core/bytes.js";
import type { FindingKind, PixelRange } from "../../core/finding.js";
import { endOf, overlaps, type Span } from "../../core/node.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural, rowsName } from "../../core/wording.js";
import { describeFault, lossOf, SECTION_TITLE } from "./effects.js";
import { pmsFindings } from "./findings.js";
import type { PmsHeader } from "./header.js";
import type { SectionName } from "./meta.js";
import { contentOf, type Section } from "./sections.js";
import type { Fault } from "./stream-result.js";

/** For each section that an error touches, the pixels that cannot be trusted (all, for a palette). */
export type Doubts = Partial<Record<SectionName, PixelRange>>;

/**
 * Judges the sections in file order. One cause gives one error: once a stream has lost its place, whatever is wrong
 * further on follows from that, and only adds to the doubts.
 */
export class SectionChecks {
  readonly doubts: Doubts = {};
  hasError = false;
  private hasLostPlace = false;
  private readonly total: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly header: PmsHeader,
    /** In file order. */
    private readonly sections: readonly Section[],
    private readonly context: ReadContext,
  ) {
    this.total = header.width * header.height;
    for (const section of sections) this.checkSection(section);
    if (!this.hasLostPlace) this.checkCuts();
  }

  /** Unclaimed bytes say nothing new once there is an error. */
  checkGaps(gaps: readonly Span[]): void {
    if (this.hasError) return;
    const { header } = this.header.meta;
    for (const gap of gaps) {
      if ("size" in header && endOf(gap) <= header.size) continue;
      const bytes = plural(gap.length, isAllZero(contentOf(this.bytes, gap)) ? "zero byte" : "byte");
      const next = this.sections.find(({ offset }) => offset === endOf(gap));
      const span = this.context.span(gap.offset, gap.length);
      if (next) this.context.report(pmsFindings.gap, span, `${bytes} unused before ${SECTION_TITLE[next.name]}`);
      else this.context.report(pmsFindings.trailingData, span, `${bytes} after the last section`);
    }
  }

  private checkSection(section: Section): void {
    const { name, offset } = section;
    if (this.hasLostPlace) {
      this.doubts[name] = this.pixelsFrom(0);
      return;
    }
    const before = this.sections.slice(0, this.sections.indexOf(section)).find((other) => overlaps(other, section));
    if (offset < this.header.length || before) {
      const other = before ? SECTION_TITLE[before.name] : "the header";
      const where = before?.unpacked ? this.context.span(offset, 1) : this.header.locate(`ofs_${name}`);
      const cause = before?.unpacked ? `that stream lost bytes, or ofs_${name} is wrong` : "an offset is wrong";
      this.doubts[name] = this.pixelsFrom(0);
      if (before) this.doubts[before.name] = this.pixelsFrom(0);
      this.error(pmsFindings.overlap, where, `${SECTION_TITLE[name]} starts at ${offset}, inside ${other}; ${cause}`);
      this.hasLostPlace = true;
    } else if (section.unpacked) this.checkFaults(section, section.unpacked.faults);
  }

  private checkFaults(section: Section, faults: readonly Fault[]): void {
    const { width, height } = this.header;
    const spanOf = (fault: Fault): Span => this.context.span(section.offset + fault.offset, fault.length);
    const first = faults.find(({ kind }) => kind !== "wrappedCopy");
    if (!first) {
      for (const fault of faults)
        this.context.report(pmsFindings.wrappedCopy, spanOf(fault), describeFault(fault, section, width));
      return;
    }
    const overrun = faults.find(({ kind }) => kind === "rowOverrun");
    const message = describeFault(first, section, width);
    if (!overrun) {
      this.doubts[section.name] = { first: first.pixel, count: 0 };
      this.error(pmsFindings[first.kind], spanOf(first), message, { first: first.pixel, count: first.count });
      return;
    }
    // A stream that still ends where the next section starts has found its rows again.
    const next = this.sections.find(({ offset }) => offset > section.offset);
    this.hasLostPlace = section.isCut || endOf(section) !== (next?.offset ?? this.bytes.length);
    const firstRow = Math.floor(first.pixel / width);
    const lastRow = this.hasLostPlace ? height - 1 : Math.floor(overrun.lastPixel / width);
    const doubted = { first: firstRow * width, count: (lastRow - firstRow + 1) * width };
    const shortfall = section.isCut ? `; the data then ends early, and ${lossOf(section, this.header)}` : "";
    this.doubts[section.name] = doubted;
    this.error(
      pmsFindings[first.kind],
      spanOf(first),
      `${message}; ${rowsName(firstRow, lastRow)} cannot be trusted${shortfall}`,
      doubted,
    );
  }

  private checkCuts(): void {
    const cut = this.sections.filter(({ isCut }) => isCut);
    const [first] = cut;
    if (!first) return;
    const losses = cut.map((section) => lossOf(section, this.header)).join(", and ");
    const made = Math.min(this.total, ...cut.map(({ unpacked }) => unpacked?.made ?? this.total));
    const title = SECTION_TITLE[first.name];
    if (first.offset > this.bytes.length) {
      const message = `${title} starts at ${first.offset}, but the data has only ${plural(this.bytes.length, "byte")}; ${losses}`;
      this.error(pmsFindings.outside, this.header.locate(`ofs_${first.name}`), message, this.pixelsFrom(made));
    } else {
      const kind = first.unpacked ? pmsFindings.streamTruncated : pmsFindings.sectionTruncated;
      const message = `the data ends ${first.length === 0 ? "before" : "inside"} ${title}; ${losses}`;
      this.error(kind, this.context.end, message, this.pixelsFrom(made));
    }
  }

  private pixelsFrom(first: number): PixelRange {
    return { first, count: this.total - first };
  }

  private error(kind: FindingKind, span: Span, message: string, pixels?: PixelRange): void {
    this.hasError = true;
    this.context.report(kind, span, message, { pixels });
  }
}
