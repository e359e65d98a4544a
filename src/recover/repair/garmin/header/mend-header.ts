import { parse } from "../../../../core/kaitai/parse.js";
import { metaOf } from "../../../../core/meta.js";
import { grouped, hex } from "../../../../core/wording.js";
import { hasSizeExcess } from "../../../../formats/garmin/body.js";
import { type Header, hasSignature, headerOf } from "../../../../formats/garmin/header.js";
import { bodySize, Flag, HEADER_SIZE, type Layout, rowsStart } from "../../../../formats/garmin/layout.js";
import { GARMIN_BITMAP, type GarminMeta, garminMetaSchema } from "../../../../formats/garmin/meta.js";
import { GarminBitmapSpec } from "../../../../generated/specs/garmin_bitmap.js";
import { commonActions } from "../../actions.js";
import type { BlockJob } from "../draft.js";
import { findLayout, isPossible, LAYOUT_FIELDS } from "./find-layout.js";

/** A picture keeps its claimed height up to this size, or while the data fills one part in this many. */
const [SMALL_BODY, SPARSEST_KEPT] = [2 ** 20, 16];
const LARGEST_INFERRED = 2 ** 24;
const FIELD_NAMES = {
  width: "width",
  height: "height",
  bpp: "depth",
  stride: "stride",
  mapEntries: "map length",
  flags: "flags field",
};

/** The header as it stands. One that is of neither form is taken for the newer, with its FF FF damaged. */
export function statedHeader(bytes: Uint8Array): Header | undefined {
  const header = headerOf(parse(GarminBitmapSpec, "garmin_bitmap", bytes));
  if (!header || header.paddedWidth === undefined) return header;
  const { width, height, paddedWidth, heightAgain = 0, stride, bpp } = header;
  const fitsStride = paddedWidth > 0 && Math.ceil((paddedWidth * bpp) / 8) === stride;
  if (paddedWidth >= width && (fitsStride || (heightAgain === height && height > 0))) return header;
  return { ...header, flags: heightAgain, paddedWidth: undefined, heightAgain: undefined };
}

export function likeMeta({ like }: BlockJob): (GarminMeta & Layout) | undefined {
  const image = like?.images.find(({ format }) => format === GARMIN_BITMAP);
  const meta = image && metaOf(image, [GARMIN_BITMAP], garminMetaSchema);
  return meta && { ...meta, height: image.height, mapEntries: meta.map.length };
}

export function fitsSizeField(header: Header): boolean {
  const end = HEADER_SIZE + bodySize(header);
  return isPossible(header) && (header.declaredEnd === end || hasSizeExcess(header, end));
}

/** The layout for a body, raw or expanded, that may have one of `sizes`. */
export function inferLayout(
  job: BlockJob,
  stated: Header,
  body: Uint8Array,
  sizes: readonly number[],
): Layout | undefined {
  const plain = { ...stated, flags: stated.flags & ~Flag.compressed };
  const possibleSizes = sizes.filter((size) => size > 0 && size <= Math.min(LARGEST_INFERRED, body.length * 2));
  const like = likeMeta(job);
  const found = findLayout({
    stated: plain,
    like: like && { ...like, flags: like.flags & ~Flag.compressed },
    body,
    sizes: possibleSizes,
  });
  return found ?? [plain, like].find((layout) => layout && isPossible(layout));
}

/** Leaves out the rows of a claim that the data is far short of. */
export function affordable(layout: Layout, available: number): Layout | undefined {
  if (bodySize(layout) <= Math.max(SMALL_BODY, available * SPARSEST_KEPT)) return layout;
  const height = Math.min(layout.height, Math.ceil((available - rowsStart(layout)) / layout.stride));
  return height > 0 ? { ...layout, height } : undefined;
}

/** Records how the layout differs from the header, and says whether any pixel's place depends on that. */
export function reportHeader(job: BlockJob, stated: Header, layout: Layout): boolean {
  const span = { offset: 0, length: HEADER_SIZE };
  if (!hasSignature(job.bytes))
    job.act(commonActions.signature, "the signature was restored", { offset: 0, length: 4 });
  const like = likeMeta(job);
  const changed = LAYOUT_FIELDS.filter((field) => layout[field] !== stated[field]);
  for (const field of changed) {
    const show = (value: number): string => (field === "flags" ? hex(value, 4) : grouped(value));
    const change = `the ${FIELD_NAMES[field]} is ${show(layout[field])}, not ${show(stated[field])}`;
    if (layout[field] === like?.[field]) job.act(commonActions.borrowed, `${change}, as in the healthy file`, span);
    else {
      const kind = field === "width" || field === "height" ? commonActions.size : commonActions.field;
      job.act(kind, `${change}, by the size of the data, its padding and the likeness of its rows`, span);
    }
  }
  if (changed.includes("width") && layout.width !== like?.width && layout.width * layout.bpp < layout.stride * 8) {
    job.act(
      commonActions.ambiguous,
      "the picture may be a little wider, since a plain right margin looks like padding",
      span,
    );
  }
  return changed.some((field) => field !== "height" && field !== "flags");
}
