import { isAllZero } from "../../core/bytes.js";
import type { ReadContext } from "../../core/read-context.js";
import { hex, plural } from "../../core/wording.js";
import { AlicesoftAldSpec } from "../../generated/specs/alicesoft_ald.js";
import { aldFindings } from "./findings.js";
import { checkPadding } from "./padding.js";
import { FOOTER_SIZE, SECTOR, SLOT_SIZE } from "./sectors.js";
import type { Volume } from "./volume.js";

const others = (count: number, noun: string): string =>
  count > 0 ? ` (and ${plural(count, `more ${noun}`)} like it)` : "";

/** Gives false when a pointer is wrong, after which neither links nor counts can be judged. */
export function checkPointers(
  bytes: Uint8Array,
  { table, isSound, footerStart, linkStart }: Volume,
  context: ReadContext,
): boolean {
  const { pointers, disguise, sectors } = table;
  const faulty = isSound.flatMap((sound, index) => (sound ? [] : [index]));
  const slot = (index: number): { offset: number; length: number } => context.span(index * SLOT_SIZE, SLOT_SIZE);
  const [first] = faulty;
  if (first !== undefined) {
    const message = `pointer ${first + 1} names sector ${pointers[first]}, which is out of order or outside the file${others(faulty.length - 1, "pointer")}; what it led to cannot be reached`;
    context.report(aldFindings.pointer, slot(first + 1), message);
    return false;
  }
  if (bytes.length >= linkStart && (pointers.at(-1) ?? 0) * SECTOR !== footerStart) {
    const message = `the table ends after ${plural(pointers.length, "pointer")}, before it reaches the footer; later entries cannot be reached`;
    context.report(
      aldFindings.pointer,
      slot(Math.min(pointers.length + 1, Math.floor(linkStart / SLOT_SIZE) - 1)),
      message,
    );
    return false;
  }
  if (disguise && bytes.length >= linkStart) {
    const key = [0, 8, 16].map((shift) => hex((disguise.key >> shift) & 0xff)).join(" ");
    const kind = disguise.isKnown ? aldFindings.obfuscated : aldFindings.firstPointer;
    context.report(
      kind,
      slot(0),
      `the first pointer is ${sectors} with the ${disguise.isKnown ? "known" : "unknown"} key ${key} added`,
    );
  }
  const used = (pointers.length + 1) * SLOT_SIZE;
  // Other writers reserve room in the table, so only its content is judged.
  if (!isAllZero(bytes.subarray(used, linkStart))) checkPadding(bytes, used, linkStart, "the last pointer", context);
  return true;
}

export function checkLinks({ links, number, entryCount, linkStart, slots }: Volume, context: ReadContext): void {
  const faulty = links.flatMap(({ volume, position }, index) =>
    volume === number && (position < 1 || position > entryCount) ? [index] : [],
  );
  const unlinked = slots.filter((slot) => slot.number === undefined);
  const [first] = faulty;
  if (first !== undefined) {
    const message = `file ${first + 1} is linked to entry ${links[first]!.position}, but the volume has ${plural(entryCount, "entry", "entries")}${others(faulty.length - 1, "link")}`;
    context.report(aldFindings.linkTarget, context.span(linkStart + first * SLOT_SIZE, SLOT_SIZE), message);
  } else if (unlinked[0]) {
    const { position } = unlinked[0];
    const message = `no file number leads to the entry of pointer ${position}${others(unlinked.length - 1, "pointer")}`;
    context.report(aldFindings.unlinked, context.span(position * SLOT_SIZE, SLOT_SIZE), message);
  }
}

/** For a file that is not cut. */
export function checkFooter(
  bytes: Uint8Array,
  { footer, footerStart, entryCount, number }: Volume,
  context: ReadContext,
): void {
  const field = (name: string): { offset: number; length: number } =>
    context.parse(AlicesoftAldSpec, "footer", footerStart).locate(name);
  const end = footerStart + FOOTER_SIZE;
  if (bytes.length === footerStart) {
    context.report(
      aldFindings.footerMissing,
      context.end,
      "the file ends where the footer should start; no entry is lost",
    );
  } else if (!footer) {
    context.report(aldFindings.footerSignature, field("magic"), "the last pointer leads to bytes that are no footer");
  } else {
    if (footer.lenFooter !== FOOTER_SIZE) {
      context.report(
        aldFindings.footerField,
        field("len_footer"),
        `the footer claims ${plural(footer.lenFooter, "byte")}, not ${FOOTER_SIZE}`,
      );
    } else if (footer.numEntries !== entryCount) {
      const message = `the footer counts ${plural(footer.numEntries, "entry", "entries")}, the pointer table ${entryCount}`;
      context.report(aldFindings.footerField, field("num_entries"), message);
    }
    if (footer.volume !== number) {
      context.report(
        aldFindings.footerVolume,
        field("volume"),
        `the footer says volume ${footer.volume}; this is read as volume ${number}`,
      );
    }
    if (bytes.length > end) {
      context.report(
        aldFindings.trailingData,
        context.span(end, bytes.length - end),
        `${plural(bytes.length - end, "byte")} after the footer`,
      );
    }
  }
}
