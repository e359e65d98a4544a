import type { Format } from "../../core/format.js";
import type { Parsed } from "../../core/kaitai/parse.js";
import { annotate, type Node } from "../../core/node.js";
import type { Member, ReadContext } from "../../core/read-context.js";
import { grouped, plural } from "../../core/wording.js";
import { type AlicesoftAldEntry, AlicesoftAldSpec } from "../../generated/specs/alicesoft_ald.js";
import { formatFileTime } from "../pms/file-time.js";
import { decodeGameText } from "../pms/game-text.js";
import { pms8, pms16 } from "../pms/index.js";
import { aldFindings } from "./findings.js";
import { checkPadding, withPadding } from "./padding.js";
import { ENTRY_FIELDS_SIZE } from "./sectors.js";
import type { Stretch } from "./stretch.js";
import type { Slot } from "./volume.js";

const LONGEST_NAME = 1024;

/** What is known of the archive around an entry. */
export interface Surroundings {
  /** False when a pointer is wrong, so that an entry's sectors may include another's. */
  pointersAreSound: boolean;
  /** Entries in a row with impossible headers, which share one cause. */
  brokenHeaders: { slot: Slot; reason: string }[];
  cut?: Member["cut"];
  stretch?: Stretch;
}

export const labelOf = ({ number, position }: Slot): string =>
  number === undefined ? `the entry of pointer ${position}` : `entry ${number}`;

export function nameBytesOf(field: Uint8Array): Uint8Array {
  const terminator = field.indexOf(0);
  return field.subarray(0, terminator < 0 ? undefined : terminator);
}

function nameOf(parsed: Parsed<AlicesoftAldEntry>, field: Uint8Array, slot: Slot, context: ReadContext): string {
  const stored = nameBytesOf(field);
  const { text, isCp932 } = decodeGameText(stored.subarray(0, LONGEST_NAME));
  if (!isCp932 || stored.length === field.length) {
    const message = `the name of ${labelOf(slot)} ${isCp932 ? "has no terminator" : "is not valid CP932"}`;
    context.report(aldFindings.entryName, parsed.locate("name"), message);
  }
  return text;
}

function pictureFormatOf(data: Uint8Array, isNamedPms: boolean): Format | undefined {
  return [pms8, pms16].find((format) => {
    const match = format.probe(data);
    return match === "weak" ? isNamedPms : match !== undefined;
  });
}

function headerFault({ lenHeader, lenData = 0 }: Partial<AlicesoftAldEntry>, { start, end }: Slot): string | undefined {
  if (lenHeader === undefined) return undefined;
  if (lenHeader < ENTRY_FIELDS_SIZE)
    return `claims a header of ${plural(lenHeader, "byte")}, less than its fields take`;
  const size = lenHeader + lenData;
  return size > end - start
    ? `claims ${grouped(size)} bytes, but has ${grouped(end - start)} before the next pointer`
    : undefined;
}

function readContent(
  bytes: Uint8Array,
  parsed: Parsed<AlicesoftAldEntry>,
  slot: Slot,
  tree: Node | undefined,
  { cut, damage }: Member,
  context: ReadContext,
): void {
  const { lenHeader = 0, lenData = 0, timestamp, name: nameField } = parsed.value;
  if (!timestamp || !nameField) return;
  const name = nameOf(parsed, nameField, slot, context);
  const date = formatFileTime(timestamp);
  const offset = slot.start + lenHeader;
  const data = bytes.subarray(offset, damage ? Math.min(slot.end, offset + lenData) : offset + lenData);
  const isNamedPms = /\.pms$/i.test(name);
  const format = pictureFormatOf(data, isNamedPms);
  const label = `${labelOf(slot)} (${name})`;
  context.addEntry({ number: slot.number, name, date, format: format?.id, ...context.span(offset, data.length) });
  const picture = format?.read(
    data,
    context.within(format, data, offset, { name, label, cut: parsed.complete ? undefined : cut, damage }),
  );
  if (!format && isNamedPms && parsed.complete && lenData > 0) {
    context.report(aldFindings.notPicture, context.span(offset, lenData), `${label} does not start like a PMS picture`);
  }
  annotate(tree, "", {
    value: name,
    meaning: `${slot.number === undefined ? "no file number" : `file ${slot.number}`}, ${date ?? "no date"}`,
  });
  annotate(tree, "name", { value: name });
  annotate(tree, "timestamp", { value: date ?? "not set" });
  if (format && picture) annotate(tree, "data", { children: picture.children, value: format.title });
}

/** Reads the entry in a slot, and the picture in it if there is one. */
export function readEntry(bytes: Uint8Array, slot: Slot, around: Surroundings, context: ReadContext): Node | undefined {
  const parsed = context.parse(AlicesoftAldSpec, "entry", slot.start, slot.end);
  const tree = context.wantsTree ? parsed.tree() : undefined;
  const damage = slot === around.stretch?.culprit ? around.stretch.fault : undefined;
  const reason = damage ? undefined : headerFault(parsed.value, slot);
  if (reason) around.brokenHeaders.push({ slot, reason });
  // When only the data size is too great, the picture is still there, and ends by itself.
  if ((parsed.value.lenHeader ?? 0) >= ENTRY_FIELDS_SIZE)
    readContent(bytes, parsed, slot, tree, { cut: reason ? undefined : around.cut, damage }, context);
  if (!reason && !damage && parsed.complete && around.pointersAreSound)
    checkPadding(bytes, slot.start + parsed.length, slot.end, labelOf(slot), context);
  return tree && withPadding(tree, context.base + Math.min(slot.end, bytes.length));
}
