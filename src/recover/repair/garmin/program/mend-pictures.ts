import { metaOf } from "../../../../core/meta.js";
import { endOf, type Span } from "../../../../core/node.js";
import { unreadWithin } from "../../../../core/rescue-map.js";
import { GARMIN_BITMAP, garminMetaSchema } from "../../../../formats/garmin/meta.js";
import type { Program } from "../../../../formats/prg/program.js";
import { isPicture, type Resource } from "../../../../formats/prg/resources.js";
import { decode } from "../../../../formats/read.js";
import { commonActions } from "../../actions.js";
import type { RepairJob } from "../../repairer.js";
import { spanOf } from "../draft.js";
import type { MendedBlock } from "../finish.js";
import { fitsSizeField, statedHeader } from "../header/mend-header.js";
import { mendBlock } from "../mend-block.js";

/** A picture of the program, and what became of it. */
export interface Picture {
  resource: Resource;
  /** Its bytes in the input, after the type byte. */
  span: Span;
  /** Absent when nothing could be made of it. */
  data?: Uint8Array;
  mended?: MendedBlock;
}

/** The bitmap in which the resource section lost or gained bytes, so that all after it is shifted. */
export interface Slip {
  resource: Resource;
  surplus: number;
}

/** The block and no more, unless it is cut short by what follows or its size field is in doubt. */
function blockSpan({ bytes, before }: RepairJob, resource: Resource, slip: Slip | undefined): Span {
  const start = resource.offset + 1;
  const entry = before.entries.find(({ offset }) => offset === start);
  const header = statedHeader(bytes.subarray(start, endOf(resource)));
  if (slip?.resource === resource && header) return spanOf(start, start + header.declaredEnd + slip.surplus);
  const isWhole = entry && header && (fitsSizeField(header) || header.declaredEnd === entry.length);
  return isWhole ? spanOf(start, endOf(entry)) : spanOf(start, endOf(resource));
}

function mendBitmap(job: RepairJob, resource: Resource, span: Span, label: string): Picture {
  const bytes = job.bytes.subarray(span.offset, endOf(span));
  const image = job.before.images.find(({ offset }) => offset === span.offset);
  const colorMode = job.limits.colorMode ?? (image && metaOf(image, [GARMIN_BITMAP], garminMetaSchema)?.colorMode);
  const twin = job.like?.images.find(({ name, offset }) => (name ? name === image?.name : offset === span.offset));
  const isValid = decode(bytes, { ...job.limits, format: GARMIN_BITMAP }).verdict === "valid";
  const mended = mendBlock({
    bytes,
    fill: job.fill,
    limits: { ...job.limits, colorMode },
    like: job.like && twin && { ...job.like, images: [twin] },
    unread: unreadWithin(job.unread, span),
    isValid,
    isEmbedded: true,
    act: (kind, message, at = spanOf(0, span.length)) =>
      job.act(kind, `${label}: ${message}`, { ...at, offset: span.offset + at.offset }),
  });
  return { resource, span, mended, data: mended?.bytes ?? (isValid ? bytes : undefined) };
}

function keepPacked({ bytes, before }: RepairJob, resource: Resource): Picture {
  const entry = before.entries.find(({ offset }) => offset > resource.offset && offset < endOf(resource));
  const span = spanOf(resource.offset + 1, endOf(entry ?? resource));
  const isDamaged = before.findings.some(
    ({ severity, offset, code }) =>
      severity === "error" && offset >= span.offset && offset <= endOf(span) && /packed|truncated/.test(code),
  );
  return { resource, span, data: entry && !isDamaged ? bytes.subarray(span.offset, endOf(span)) : undefined };
}

export function mendPictures(job: RepairJob, program: Program, slip?: Slip): Picture[] {
  return program.resources.filter(isPicture).map((resource, index) => {
    const name = resource.id === undefined ? undefined : program.symbols.nameOf(resource.id);
    const label = `picture ${index + 1}${name ? ` (${name})` : ""}`;
    const picture =
      resource.kind === "packed"
        ? keepPacked(job, resource)
        : mendBitmap(job, resource, blockSpan(job, resource, slip), label);
    if (!picture.data) job.act(commonActions.dropped, `${label} is past repair and was left out`, picture.span);
    return picture;
  });
}
