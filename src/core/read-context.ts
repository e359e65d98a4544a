import { type Finding, type FindingKind, isRefusal, type PixelRange } from "./finding.js";
import { FindingList, makeFinding } from "./finding-list.js";
import type { Entry, Format } from "./format.js";
import { freshBytes } from "./fresh-memory.js";
import { generalFindings } from "./general-findings.js";
import type { DecodedImage } from "./image.js";
import { type Parsed, parse } from "./kaitai/parse.js";
import type { Spec } from "./kaitai/spec.js";
import { addLazyWriter } from "./lazy-writer.js";
import type { Span } from "./node.js";
import { DEFAULT_MAX_FINDINGS, DEFAULT_MAX_PIXELS, type InspectOptions } from "./options.js";
import { type PacketKind, PacketLog } from "./packets.js";
import { PixelBudget } from "./pixel-budget.js";
import { countTrusted, doubt } from "./trust.js";
import { matchWriters, nearestWriter } from "./writer-match.js";

/** What a reader knows of a picture; the context adds the rest. */
export type ImageContent = Omit<DecodedImage, "format" | "offset" | "length" | "trustedPixels" | "writer"> &
  Partial<Span>;

export interface FindingDetail extends Pick<Finding, "line" | "column"> {
  /** Pixels of the picture that is added next, so report before `addImage`. */
  pixels?: PixelRange;
}

/** A container's fault that may show in one of its members. One cause gives one error, so the two are joined. */
export interface SharedFault {
  kind: FindingKind;
  remark: string;
  /** Bytes were lost or inserted in the member. Unless its own error shows where, no pixel is trusted. */
  shifts?: boolean;
  reported?: Span;
}

export interface Member {
  /** Becomes the name of its picture. */
  name?: string;
  /** Starts each of its findings. */
  label?: string;
  /** The container is cut inside this member. One cause gives one error, so the member's error is reworded as this. */
  cut?: { kind: FindingKind; remark: string; reported?: boolean };
  /** The member's first error is reworded as this, and the others are dropped. */
  damage?: SharedFault;
}

/** What reading one file has gathered, shared by a container and its members. */
export class FileState {
  readonly findings: FindingList;
  readonly budget: PixelBudget;
  readonly images: DecodedImage[] = [];
  readonly entries: Entry[] = [];
  imageCount = 0;

  constructor(
    size: number,
    readonly options: InspectOptions,
    readonly wantsTree: boolean,
  ) {
    this.findings = new FindingList(options.maxFindings ?? DEFAULT_MAX_FINDINGS);
    this.budget = new PixelBudget(options.maxPixels ?? DEFAULT_MAX_PIXELS, size);
  }
}

/** A reader's view of one file or container member. Every `Span` counts from the start of the outermost file. */
export class ReadContext {
  constructor(
    private readonly file: FileState,
    readonly format: Format,
    private readonly bytes: Uint8Array,
    /** Where the reader's bytes start in the outermost file. */
    readonly base = 0,
    private readonly member: Member = {},
  ) {}

  get options(): InspectOptions {
    return this.file.options;
  }

  get wantsTree(): boolean {
    return this.file.wantsTree;
  }

  /** A range of the reader's own bytes. */
  span(offset: number, length: number): Span {
    return { offset: this.base + offset, length };
  }

  /** Where a cut file's error points. */
  get end(): Span {
    return this.span(this.bytes.length, 0);
  }

  /** The context for a member at `offset` of the reader's bytes. */
  within(format: Format, bytes: Uint8Array, offset: number, member: Member): ReadContext {
    return new ReadContext(this.file, format, bytes, this.base + offset, member);
  }

  /** Runs a generated parser on the reader's bytes from `offset` to `end`. */
  parse<Types, Type extends keyof Types & string>(
    spec: Spec<Types>,
    type: Type,
    offset = 0,
    end = this.bytes.length,
    parameters?: readonly unknown[],
  ): Parsed<Types[Type]> {
    const start = Math.min(offset, this.bytes.length);
    const options = { base: this.base + start, wantsTree: this.wantsTree, outline: this.options.outline, parameters };
    return parse(spec, type, this.bytes.subarray(start, end), options);
  }

  report(kind: FindingKind, span: Span, message: string, { pixels, ...position }: FindingDetail = {}): void {
    const { label, cut, damage } = this.member;
    const text = label ? `${label}: ${message}` : message;
    const finding: Finding = Object.assign(makeFinding(kind, span, text), position);
    if (cut && kind.severity === "error" && span.offset === this.end.offset) {
      finding.code = cut.kind.code;
      finding.message += `; ${cut.remark}`;
      cut.reported = true;
    } else if (damage && kind.severity === "error" && !isRefusal(finding)) {
      if (damage.reported) return;
      finding.code = damage.kind.code;
      finding.message += `; ${damage.remark}`;
      damage.reported = span;
    }
    if (pixels && pixels.count > 0) finding.pixels = { image: this.file.imageCount, ...pixels };
    this.file.findings.add(finding);
  }

  /** For a fault that may repeat millions of times: ask `room` first, and `count` the rest without wording them. */
  get findings(): Pick<FindingList, "room" | "count" | "hasError"> {
    return this.file.findings;
  }

  /**
   * How many rows to allocate: fewer than `height`, even 0, when the data is far short of a large claim.
   * Undefined when the picture is past the limit, which is then reported at `where`.
   */
  allowRows(width: number, height: number, where: () => Span, countYield: () => number): number | undefined {
    const allowance = this.file.budget.allow(width, height, countYield);
    if ("rows" in allowance) return allowance.rows;
    this.report(generalFindings.tooManyPixels, where(), allowance.refusal);
    return undefined;
  }

  allocate8(count: number): Uint8Array {
    return this.options.pool?.take(count) ?? freshBytes(count);
  }

  allocate16(count: number): Uint16Array {
    const { buffer, byteOffset } = this.allocate8(count * 2);
    return new Uint16Array(buffer, byteOffset, count);
  }

  /** A trace sink for a stream at `offset` of the reader's bytes, when packets were asked for. */
  packetLog(kinds: readonly PacketKind[], offset: number): PacketLog | undefined {
    if (!this.options.packets) return undefined;
    const log = new PacketLog(kinds);
    log.base = this.base + offset;
    return log;
  }

  addEntry(entry: Entry): void {
    this.file.entries.push(entry);
  }

  addImage(content: ImageContent): void {
    const { shifts, reported = this.end } = this.member.damage ?? {};
    if (shifts && reported.offset === this.end.offset) {
      content.trust ??= new Uint8Array(content.pixels.length);
      doubt(content.trust, 0, content.trust.length);
    }
    const image: DecodedImage = Object.assign(content, {
      format: this.format.id,
      offset: content.offset ?? this.base,
      length: content.length ?? this.bytes.length,
      trustedPixels: content.trust ? countTrusted(content.trust) : content.width * content.height,
    });
    if (this.member.name !== undefined) image.name = this.member.name;
    if (this.format.encoder) addLazyWriter(image, this.writerFinder());
    const index = this.file.imageCount++;
    if (this.options.onImage) this.options.onImage(image, index);
    else this.file.images.push(image);
  }

  /** It decodes anew, because the caller may have changed the pixels by then, and holds on to the bytes alone. */
  private writerFinder(): () => string | undefined {
    const { format, bytes } = this;
    const { colorMode, maxPixels } = this.options;
    return () => {
      if (format.encoder?.writers.length === 1) return format.encoder.writers[0];
      const file = new FileState(bytes.length, { colorMode, maxPixels }, false);
      format.read(bytes, new ReadContext(file, format, bytes));
      return file.images[0] && nearestWriter(matchWriters(format, bytes, file.images[0], { untilExact: true }))?.writer;
    };
  }
}
