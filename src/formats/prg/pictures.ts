import { endOf, type Node } from "../../core/node.js";
import { FileState, type Member, ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { type ColorChoice, type ColorClues, Siblings, TELLING_VALUES } from "../garmin/color-choice.js";
import { garminBitmap } from "../garmin/format.js";
import { type Host, noteColorChoice, readBlock, readClues } from "../garmin/read.js";
import { cutCause, type Suspicion, suspicionOf } from "./checks.js";
import { prgFindings } from "./findings.js";
import { readPackedImage } from "./packed-image.js";
import { isSound, type Program } from "./program.js";
import { isPicture, type Resource } from "./resources.js";

/** A picture's bytes, after its type byte. */
export const roomOf = (bytes: Uint8Array, picture: Resource): Uint8Array =>
  bytes.subarray(picture.offset + 1, endOf(picture));

/** Decodes all bitmaps a first time, keeping only what tells of their watch. */
function surveyBitmaps(bytes: Uint8Array, { resources }: Program, maxPixels: number | undefined): Siblings {
  const file = new FileState(bytes.length, { maxPixels }, false);
  const all: ColorClues[] = [];
  for (const resource of resources.filter(({ kind }) => kind === "bitmap")) {
    const room = roomOf(bytes, resource);
    const clues = readClues(room, new ReadContext(file, garminBitmap, room));
    if (!clues) continue;
    const used = clues.map.length === 0 && clues.bpp < 16 ? TELLING_VALUES.filter(clues.uses) : [];
    all.push({ ...clues, uses: (value) => used.includes(value) });
  }
  return new Siblings(all);
}

/** Reads the pictures of a program, and reports its cut, which may lie in one of them. */
export class PictureReader {
  /** By the offset of the type byte. */
  readonly trees = new Map<number, Node>();
  private readonly choices = new Map<string, { choice: ColorChoice; offset: number; count: number }>();
  private siblings?: Siblings;
  private readonly cut: Member["cut"];
  private readonly shared?: Suspicion;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly program: Program,
    private readonly context: ReadContext,
  ) {
    if (program.end === undefined) this.cut = { kind: prgFindings.truncated, remark: cutCause(program, bytes.length) };
    this.shared = suspicionOf(program);
  }

  readAll(): void {
    const { program, context, cut, shared } = this;
    for (const [index, picture] of program.resources.filter(isPicture).entries()) this.read(picture, index + 1);
    if (shared?.otherwise && !shared.fault.reported) {
      const { span, message } = shared.otherwise;
      context.report(shared.fault.kind, context.span(span.offset, span.length), message);
    }
    if (cut && !cut.reported && !shared?.fault.reported)
      context.report(cut.kind, context.end, `${cut.remark}; whatever came after it is lost`);
    for (const { choice, offset, count } of this.choices.values()) {
      noteColorChoice(choice, context.span(offset, 0), context, `the colours of ${plural(count, "bitmap")}`);
    }
  }

  private read(picture: Resource, number: number): void {
    const room = roomOf(this.bytes, picture);
    const name = picture.id === undefined ? undefined : this.program.symbols.nameOf(picture.id);
    const label = name ? `picture ${number} (${name})` : `picture ${number}`;
    const cut = endOf(picture) === this.bytes.length ? this.cut : undefined;
    const damage = picture === this.shared?.picture ? this.shared.fault : undefined;
    const member = this.context.within(garminBitmap, room, picture.offset + 1, { name, label, cut, damage });
    const named = name === undefined ? { number } : { number, name };
    if (picture.kind === "packed") {
      const { tree, entry } = readPackedImage(room, member);
      if (tree) this.trees.set(picture.offset, tree);
      if (entry) this.context.addEntry({ ...entry, ...named });
      return;
    }
    const { tree, length } = readBlock(room, member, this.hostFor(picture));
    if (tree) this.trees.set(picture.offset, tree);
    this.context.addEntry({ ...member.span(0, length), ...named, format: garminBitmap.id });
  }

  private hostFor({ offset }: Resource): Host {
    return {
      isSound: isSound(this.program),
      siblings: () => (this.siblings ??= surveyBitmaps(this.bytes, this.program, this.context.options.maxPixels)),
      onColorChoice: (choice) => {
        const tally = this.choices.get(choice.mode.name) ?? { choice, offset: offset + 1, count: 0 };
        this.choices.set(choice.mode.name, { ...tally, count: tally.count + 1 });
      },
    };
  }
}
