import { fromHex } from "../../core/bytes.js";
import { UsageError } from "../../core/errors.js";
import type { Format, Match } from "../../core/format.js";
import type { Node } from "../../core/node.js";
import { FileState, ReadContext } from "../../core/read-context.js";
import { grouped, plural } from "../../core/wording.js";
import { COLOR_MODE_NAMES } from "../garmin/color-modes.js";
import { resembles } from "../garmin/format.js";
import { checkProgram } from "./checks.js";
import { prgFindings } from "./findings.js";
import { PictureReader } from "./pictures.js";
import { mapProgram } from "./program.js";
import { isKnownTag, readChain, SECTION_HEADER_SIZE, sectionAt, withoutWipedTail } from "./sections.js";
import { ProgramTree } from "./tree.js";

const HEAD_TAGS = [fromHex("D0 00 D0 00"), fromHex("D0 00 D0 0D")];
const HEAD_SIZES = [4, 13, 29, 33];

function probe(bytes: Uint8Array): Match | undefined {
  if (bytes.length >= 4 && HEAD_TAGS.some((tag) => resembles(bytes, tag, 0))) return "certain";
  if (HEAD_TAGS.some((tag) => resembles(bytes, tag, 1))) return "weak";
  const headSize = bytes[SECTION_HEADER_SIZE - 1] ?? 0;
  const second = HEAD_SIZES.includes(headSize) ? sectionAt(bytes, SECTION_HEADER_SIZE + headSize) : undefined;
  return second && isKnownTag(second.tag) ? "weak" : undefined;
}

function read(file: Uint8Array, outer: ReadContext): Node | undefined {
  const bytes = withoutWipedTail(file);
  const label = `only zeros follow offset ${grouped(bytes.length)}`;
  const context = bytes === file ? outer : outer.within(outer.format, bytes, 0, { label });
  const program = mapProgram(bytes);
  checkProgram(bytes, program, context);
  const pictures = new PictureReader(bytes, program, context);
  pictures.readAll();
  return context.wantsTree ? new ProgramTree(bytes, program, pictures.trees, context).build() : undefined;
}

/** Code and data hold offsets of resources too, so nothing may move: a picture can shrink, but not grow. */
function rebuild(bytes: Uint8Array, replacements: ReadonlyMap<number, Uint8Array>): Uint8Array {
  const file = new FileState(bytes.length, { onImage: () => {} }, false);
  read(bytes, new ReadContext(file, garminPrg, bytes));
  const entries = new Map(file.entries.map((entry) => [entry.offset, entry]));
  const rebuilt = Uint8Array.from(bytes);
  for (const [offset, data] of replacements) {
    const entry = entries.get(offset);
    if (!entry) throw new UsageError(`the program has no picture at offset ${offset}`);
    const mustFill = entry.format !== "garmin-bitmap";
    if (data.length > entry.length || (mustFill && data.length < entry.length)) {
      const sizes = `${plural(data.length, "byte")} cannot replace the ${plural(entry.length, "byte")}`;
      throw new UsageError(`${sizes} of picture ${entry.number}, since nothing in a program may move`);
    }
    rebuilt.fill(0, offset, offset + entry.length).set(data, offset);
  }
  // Zeros that pad the file would join those of a new picture at its end, and pass for a wiped tail.
  const seemsWiped = withoutWipedTail(rebuilt) !== rebuilt && withoutWipedTail(bytes) === bytes;
  return seemsWiped ? rebuilt.slice(0, readChain(rebuilt).end) : rebuilt;
}

export const garminPrg: Format = {
  id: "garmin-prg",
  title: "Garmin Connect IQ program",
  extensions: [".prg"],
  findings: Object.values(prgFindings),
  storesPixelValues: true,
  colorModes: COLOR_MODE_NAMES,
  probe,
  read,
  container: { rebuild, writer: "connect-iq" },
};
