import { type Finding, isRefusal } from "../../core/finding.js";
import { FindingList, makeFinding } from "../../core/finding-list.js";
import { generalFindings } from "../../core/general-findings.js";
import type { DecodedImage } from "../../core/image.js";
import { contains, endOf, overlaps, type Span } from "../../core/node.js";
import { DEFAULT_MAX_FINDINGS, type DecodeOptions } from "../../core/options.js";
import { unreadWithin } from "../../core/rescue-map.js";
import { Trust } from "../../core/trust.js";
import { grouped, plural } from "../../core/wording.js";
import { formats } from "../registry.js";
import { pixelsOf } from "./clue.js";
import { distrust } from "./distrust.js";
import { evidenceFindings } from "./findings.js";
import { examinePicture, rowsOf } from "./picture.js";
import { Subject } from "./subject.js";
import { textModeTransfer } from "./text-mode.js";
import { blameZeroedTail } from "./zeroed-tail.js";

/** A range that the disk did not give up, and what is known so far of its effect. */
interface Hole extends Span {
  pixels?: Finding["pixels"];
  effect?: string;
  pictures: number;
}

/** Gathers the evidence of one file, from its pictures as they are decoded, and weighs it against the readers' findings. */
export class Examination {
  private readonly holes: Hole[];
  private readonly lineEndings: Finding | undefined;
  private readonly found: Finding[] = [];
  /** Where readers' findings only follow from a fault that is proved. */
  private readonly aftermath: Span[];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly options: DecodeOptions,
    unread: readonly Span[],
  ) {
    this.holes = unreadWithin(unread, { offset: 0, length: bytes.length }).map((span) => ({ ...span, pictures: 0 }));
    this.lineEndings = textModeTransfer(bytes, options);
    this.aftermath = this.shiftedFrom === undefined ? [] : [{ offset: 0, length: bytes.length + 1 }];
  }

  private get shiftedFrom(): number | undefined {
    return this.lineEndings?.severity === "error" ? this.lineEndings.offset : undefined;
  }

  /** May lower the picture's trust. */
  see(image: DecodedImage, index: number): void {
    const format = formats.find(({ id }) => id === image.format);
    if (!format) return;
    const subject = new Subject(this.bytes, image, format);
    const holes = this.holes.filter((hole) => overlaps(hole, image));
    const { shiftedFrom } = this;
    // A text format's own reader sees whatever does not belong in it.
    if (format.storesPixelValues && shiftedFrom === undefined) {
      for (const finding of examinePicture(subject, index, holes[0]?.offset ?? Number.POSITIVE_INFINITY)) {
        this.found.push(finding);
        if (finding.severity === "error") this.noteFault(finding.offset, image);
      }
    }
    if (holes.length > 0) this.seeHoles(subject, index, holes);
    if (shiftedFrom !== undefined && shiftedFrom < endOf(image)) {
      distrust(subject, [{ offset: shiftedFrom, length: this.bytes.length - shiftedFrom }], Trust.doubtful);
    }
  }

  /** A reader reports a stream that falls short just past the picture's last byte. */
  private noteFault(offset: number, image: Span): void {
    this.aftermath.push({ offset, length: endOf(image) - offset + 1 });
  }

  private seeHoles(subject: Subject, index: number, holes: readonly Hole[]): void {
    const { image } = subject;
    distrust(subject, holes, Trust.missing);
    this.noteFault(Math.max(holes[0]!.offset, image.offset), image);
    const total = image.pixels.length;
    const trusted = `${grouped(image.trustedPixels)} of ${plural(total, "pixel")}${image.name ? ` of ${image.name}` : ""} can be trusted`;
    for (const hole of holes.slice(0, this.maxFindings)) {
      const pixels = pixelsOf(subject, hole);
      if (hole.pictures++ > 0) continue;
      if (pixels) hole.pixels = { image: index, ...pixels };
      hole.effect = pixels ? `they fall in ${rowsOf(pixels, image.width)}, and ${trusted}` : trusted;
    }
  }

  private get maxFindings(): number {
    return this.options.maxFindings ?? DEFAULT_MAX_FINDINGS;
  }

  private holeFinding({ offset, length, pixels, effect, pictures }: Hole): Finding {
    const others = pictures > 1 ? `; they reach into ${plural(pictures - 1, "more picture")}` : "";
    const message = `${plural(length, "byte")} could not be read from the disk${effect ? `; ${effect}` : ""}${others}`;
    return { ...makeFinding(evidenceFindings.unread, { offset, length }, message), ...(pixels && { pixels }) };
  }

  /** All the findings of the file, given the readers'. */
  conclude(read: Finding[]): Finding[] {
    const findings = this.joinedWith(read);
    return this.holes.length > 0 ? findings : blameZeroedTail(this.bytes, findings);
  }

  /** One cause gives one error: what the readers report in the wake of a proved fault is dropped. */
  private joinedWith(read: Finding[]): Finding[] {
    if (this.holes.length + this.found.length === 0 && !this.lineEndings) return read;
    const wake = [...this.aftermath, ...this.holes];
    const standing = read.filter(
      (finding) =>
        finding.severity === "note" ||
        isRefusal(finding) ||
        !wake.some((span) => contains(span, finding.offset) || overlaps(span, finding)),
    );
    const evidence = new FindingList(this.maxFindings);
    for (const hole of this.holes) evidence.add(this.holeFinding(hole));
    for (const finding of this.found) evidence.add(finding);
    if (this.lineEndings) evidence.add(this.lineEndings);
    const place = ({ code, offset }: Finding): number =>
      code === generalFindings.moreFindings.code ? Number.MAX_SAFE_INTEGER : offset;
    return [...standing, ...evidence.finish()].sort((a, b) => place(a) - place(b));
  }
}
