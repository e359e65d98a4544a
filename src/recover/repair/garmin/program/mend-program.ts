import { concatBytes } from "../../../../core/bytes.js";
import { endOf } from "../../../../core/node.js";
import { plural } from "../../../../core/wording.js";
import { HEADER_SIZE } from "../../../../formats/garmin/layout.js";
import { prgFindings } from "../../../../formats/prg/findings.js";
import { isSound, mapProgram, type Program } from "../../../../formats/prg/program.js";
import { isPicture, type Resource } from "../../../../formats/prg/resources.js";
import { isHeadTag, type Section } from "../../../../formats/prg/sections.js";
import {
  type ListedResource,
  resourceSection,
  type SectionContent,
  symbolSection,
  writeProgram,
} from "../../../../formats/prg/write.js";
import { decode } from "../../../../formats/read.js";
import {
  GarminPrgCategory as Category,
  GarminPrgSectionTag as Tag,
  GarminPrgResourceType as Type,
} from "../../../../generated/specs/garmin_prg.js";
import { commonActions } from "../../actions.js";
import type { Mended, RepairJob } from "../../repairer.js";
import { garminActions } from "../actions.js";
import { statedHeader } from "../header/mend-header.js";
import { mendPictures, type Picture, type Slip } from "./mend-pictures.js";

const HEAD_WITHOUT_VERSION = new Uint8Array(4);
const EXTRA_TABLES: readonly number[] = [Tag.backgroundResources, Tag.glanceResources];

/** All sections but the closing zeros and a cut one, with a sound head and sound symbols. */
function sectionsOf(
  { sections, symbols }: Program,
  home: Section | undefined,
  bodyOf: (section: Section) => Uint8Array,
): SectionContent[] {
  const isKept = (section: Section, index: number): boolean =>
    index === 0 ||
    section === home ||
    (section.tag !== Tag.end && (section.end >= section.declaredEnd || section !== sections.at(-1)));
  return sections.filter(isKept).map((section, index) => {
    const body = bodyOf(section);
    if (index === 0) {
      const isUsable = body.length >= HEAD_WITHOUT_VERSION.length && section !== home;
      return { tag: isHeadTag(section.tag) ? section.tag : Tag.head, body: isUsable ? body : HEAD_WITHOUT_VERSION };
    }
    if (section.tag === Tag.symbols && symbols.faults.length > 0)
      return { tag: section.tag, body: symbolSection(symbols.named) };
    return { tag: section === home ? Tag.resources : section.tag, body };
  });
}

/**
 * If the resource section is not of its stated length: the bitmap whose room is off by as much, or else the last
 * picture that is still where its table says.
 */
function slipOf(bytes: Uint8Array, { broken, tableFaults, resources }: Program): Slip | undefined {
  if (broken?.tag !== Tag.resources || tableFaults.length === 0) return undefined;
  const surplus = broken.end - broken.declaredEnd;
  const lengthOf = ({ offset }: Resource): number =>
    (statedHeader(bytes.subarray(offset + 1))?.declaredEnd ?? 0) + surplus;
  const resource =
    resources.find((picture) => picture.kind === "bitmap" && lengthOf(picture) + 1 === picture.length) ??
    resources.findLast(({ id }) => id !== undefined);
  const isPossible =
    resource?.kind === "bitmap" && lengthOf(resource) > HEADER_SIZE && lengthOf(resource) < resource.length;
  return isPossible ? { resource, surplus } : undefined;
}

/** Every picture in its old room, so that all offsets hold, also those in the code. */
function inPlace(
  bytes: Uint8Array,
  program: Program,
  home: Section | undefined,
  pictures: readonly Picture[],
  slip?: Slip,
): Uint8Array | undefined {
  const roomOf = ({ span, resource }: Picture): number =>
    span.length - (resource === slip?.resource ? slip.surplus : 0);
  if (pictures.some((picture) => !picture.data || picture.data.length > roomOf(picture))) return undefined;
  const bodyOf = ({ start, end }: Section): Uint8Array => {
    const parts: Uint8Array[] = [];
    let from = start;
    for (const picture of pictures.filter(({ span }) => span.offset > start && span.offset < end)) {
      parts.push(bytes.subarray(from, picture.span.offset - 1), Uint8Array.of(Type.picture), picture.data!);
      parts.push(new Uint8Array(roomOf(picture) - picture.data!.length));
      from = endOf(picture.span);
    }
    return concatBytes([...parts, bytes.subarray(from, end)]);
  };
  return writeProgram(sectionsOf(program, home, bodyOf));
}

/** What is left, in file order. Pictures that no table names get ids of their own. */
function survivors(
  bytes: Uint8Array,
  { resources, links, end }: Program,
  pictures: readonly Picture[],
): ListedResource[] {
  const dataOf = new Map(pictures.map(({ resource, data }) => [resource, data && concatBytes([[Type.picture], data])]));
  const linksTo = new Map(links.toReversed().map((link) => [link.target, link]));
  let freeId = links.reduce((highest, { id }) => Math.max(highest, id & 0x7f_ffff), 0);
  return resources.flatMap((resource) => {
    const isCut = end === undefined && resource.kind === "opaque" && endOf(resource) === bytes.length;
    const data = isPicture(resource) ? dataOf.get(resource) : bytes.subarray(resource.offset, endOf(resource));
    const link = linksTo.get(resource.offset);
    if (!data || isCut || resource.kind === "hollow") return [];
    const category = isPicture(resource) ? Category.drawables : link!.category!;
    return [{ id: resource.id ?? ++freeId, category, language: link?.language, data }];
  });
}

function withNewTables(
  job: RepairJob,
  program: Program,
  home: Section | undefined,
  pictures: readonly Picture[],
): Uint8Array | undefined {
  const left = survivors(job.bytes, program, pictures);
  if (left.length === 0) return undefined;
  const hidesPictures = ({ start, end }: Section): boolean =>
    pictures.some(({ span }) => span.offset > start && span.offset < end);
  const bodyOf = (section: Section): Uint8Array =>
    job.bytes.subarray(section.start, hidesPictures(section) ? section.start : section.end);
  const others = sectionsOf(program, home, bodyOf).filter(
    ({ tag }) => tag !== Tag.resources && !EXTRA_TABLES.includes(tag),
  );
  const message = `new tables list the ${plural(left.length, "resource")} that could be found; since these have moved, the program can be inspected and extracted, but will not run`;
  job.act(garminActions.tables, message);
  return writeProgram([...others, { tag: Tag.resources, body: resourceSection(left).body }]);
}

function reportSections(job: RepairJob, program: Program): void {
  const {
    sections: [head],
    symbols,
    broken,
  } = program;
  if (!isHeadTag(head!.tag)) job.act(commonActions.signature, "the head's tag was restored", { offset: 0, length: 4 });
  if (!isSound(program)) {
    job.act(
      garminActions.sections,
      broken
        ? "a section's length was made to agree with its content"
        : "the program was closed after its last usable section",
    );
  }
  if (symbols.faults.length > 0)
    job.act(
      garminActions.tables,
      `the symbol table was written anew with the ${plural(symbols.named.length, "name")} left`,
    );
}

export function mendProgram(job: RepairJob): Mended | undefined {
  const { bytes } = job;
  const program = mapProgram(bytes);
  const { sections, resources } = program;
  if (sections.length === 0 || (program.end === undefined && resources.length === 0)) return undefined;
  const home = sections.find(({ tag, start, end }) => tag === Tag.resources && end > start);
  const slip = slipOf(bytes, program);
  const actions: Parameters<RepairJob["act"]>[] = [];
  const trial: RepairJob = { ...job, act: (...action) => actions.push(action) };
  const pictures = mendPictures(trial, program, slip);
  if (job.before.verdict === "valid" && !pictures.some(({ mended }) => mended)) return undefined;
  reportSections(trial, program);
  const kept = pictures.filter(({ data }) => data);
  const patched = inPlace(bytes, program, home, pictures, slip);
  const after = patched && decode(patched, { ...job.limits, onImage: () => {} });
  const isEnough = after?.verdict === "valid" && !after.findings.some(({ code }) => code === prgFindings.unlisted.code);
  const mended =
    isEnough && after.entries.length === kept.length ? patched : withNewTables(trial, program, home, pictures);
  if (!mended) return undefined;
  if (actions.length === 0) trial.act(commonActions.field, "the head, a picture's type or its header was put right");
  for (const action of actions) job.act(...action);
  return {
    bytes: mended,
    masks: kept.filter(({ resource }) => resource.kind === "bitmap").map((picture) => picture.mended?.mask),
  };
}
