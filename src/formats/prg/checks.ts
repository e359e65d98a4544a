import { isAllZero, toHex } from "../../core/bytes.js";
import type { FindingKind } from "../../core/finding.js";
import type { Span } from "../../core/node.js";
import type { ReadContext, SharedFault } from "../../core/read-context.js";
import { grouped, hex, plural } from "../../core/wording.js";
import { GarminPrgSectionTag as Tag, GarminPrgResourceType as Type } from "../../generated/specs/garmin_prg.js";
import { prgFindings } from "./findings.js";
import { isSound, type Program } from "./program.js";
import { isPicture, type Resource } from "./resources.js";
import { isHeadTag, isKnownTag, SECTION_HEADER_SIZE, type Section } from "./sections.js";
import type { TableFault } from "./tables.js";

const SHORTEST_HEAD = 4;
const TAG_NAMES = new Map<number, string>(
  Object.entries(Tag).map(([name, tag]) => [tag, name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)]),
);

const sectionName = ({ tag }: Section): string => `section ${hex(tag, 8)} (${TAG_NAMES.get(tag) ?? "unknown"})`;

/** Says where a cut program ends. */
export function cutCause({ sections }: Program, size: number): string {
  const last = sections.at(-1);
  return last && last.declaredEnd > size
    ? `the file ends ${plural(last.declaredEnd - size, "byte")} before the end of ${sectionName(last)}`
    : `the file ends after ${plural(size, "byte")}, without the eight zero bytes that close a program`;
}

/** Whether the resources are followed by no section but by other data, as when a cut file is filled up from the disk. */
function endsInOtherData({ sections, end }: Program): boolean {
  return end === undefined && sections.at(-2)?.tag === Tag.resources && !isKnownTag(sections.at(-1)!.tag);
}

/** A fault of the whole program that may start in a picture, and then shares one error with it. */
export interface Suspicion {
  picture?: Resource;
  fault: SharedFault;
  /** What to report if the picture shows nothing. */
  otherwise?: { span: Span; message: string };
}

function suspectChain({ slipped, resources }: Program, broken: Section): Suspicion {
  const shift = broken.end - broken.declaredEnd;
  const remark = `${sectionName(broken)} has ${shift < 0 ? "lost" : "gained"} ${plural(Math.abs(shift), "byte")} here, which moves all that follows`;
  const fault = { kind: prgFindings.sectionChain, remark, shifts: slipped !== undefined };
  if (slipped) return { picture: slipped, fault, otherwise: { span: slipped, message: remark } };
  const message = `${sectionName(broken)} should end at offset ${grouped(broken.declaredEnd)}, but the next sound section starts at ${grouped(broken.end)}`;
  // After the last picture there is none that could show a move.
  const picture = broken.tag === Tag.resources ? resources.findLast(isPicture) : undefined;
  return { picture, fault, otherwise: { span: { offset: broken.offset, length: SECTION_HEADER_SIZE }, message } };
}

export function suspicionOf(program: Program): Suspicion | undefined {
  if (program.broken) return suspectChain(program, program.broken);
  const picture = endsInOtherData(program) && program.resources.findLast(isPicture);
  const remark = "other data stands in place of the rest of the program";
  return picture ? { picture, fault: { kind: prgFindings.truncated, remark } } : undefined;
}

function checkChain(bytes: Uint8Array, { sections: [head], broken, end }: Program, context: ReadContext): void {
  if (head && !isHeadTag(head.tag)) {
    const message = `the file starts with ${toHex(bytes.subarray(0, 4), " ")}, not with D0 00 D0 00 or D0 00 D0 0D`;
    context.report(prgFindings.head, context.span(0, 4), message);
  } else if (head && head !== broken && head.declaredEnd - head.start < SHORTEST_HEAD) {
    const message = `the head has ${plural(head.declaredEnd - head.start, "byte")}, too few for its version numbers`;
    context.report(prgFindings.head, context.span(0, SECTION_HEADER_SIZE), message);
  }
  if (end !== undefined && end < bytes.length) {
    const extra = plural(bytes.length - end, isAllZero(bytes.subarray(end)) ? "zero byte" : "byte");
    context.report(prgFindings.trailingData, context.span(end, bytes.length - end), `${extra} after the program`);
  }
}

/** Damage to a table rarely spares the entries around it, so all its faults make one error. */
function reportFaults(kind: FindingKind, faults: readonly TableFault[], effect: string, context: ReadContext): void {
  const [first] = faults;
  if (!first) return;
  const others =
    faults.length > 1 ? `, and ${plural(faults.length - 1, "more entry is", "more entries are")} wrong` : "";
  context.report(kind, context.span(first.span.offset, first.span.length), `${first.message}${others}; ${effect}`);
}

function checkResources(bytes: Uint8Array, { resources }: Program, context: ReadContext): void {
  for (const resource of resources) {
    const { id, offset } = resource;
    if (id === undefined && isPicture(resource)) {
      context.report(
        prgFindings.unlisted,
        context.span(offset + 1, 4),
        "no table leads to the picture that starts here",
      );
    } else if (id !== undefined && bytes[offset]! > Type.animation) {
      const message = `resource ${hex(id)} has the type ${bytes[offset]}; only 0 to ${Type.animation} are known`;
      context.report(prgFindings.resourceType, context.span(offset, 1), message);
    }
  }
}

/** Reports all but the cut, a broken chain, and the faults inside pictures. */
export function checkProgram(bytes: Uint8Array, program: Program, context: ReadContext): void {
  checkChain(bytes, program, context);
  // In a section of the wrong length, tables that lead astray are only an echo.
  const isWhole = (tag: number): boolean =>
    program.sections.every((section) => section.tag !== tag || section.end === section.declaredEnd);
  if ((program.broken?.tag !== Tag.resources || isWhole(Tag.resources)) && !endsInOtherData(program)) {
    reportFaults(prgFindings.table, program.tableFaults, "pictures were found by their signatures", context);
  }
  if (isWhole(Tag.symbols)) reportFaults(prgFindings.symbols, program.symbols.faults, "names may be lost", context);
  if (isSound(program) && program.tableFaults.length === 0) checkResources(bytes, program, context);
}
