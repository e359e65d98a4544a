// Finds the parts of a PKM whose header may be damaged.
import { parse } from "../../../core/kaitai/parse.js";
import { PALETTE_OFFSET } from "../../../formats/pkm/header.js";
import type { PkmField } from "../../../formats/pkm/meta.js";
import { decodeComment } from "../../../formats/pkm/post-header.js";
import { Grafx2PkmFieldId, Grafx2PkmSpec } from "../../../generated/specs/grafx2_pkm.js";
import { PALETTE_BYTES } from "../palette.js";

/** Where the post-header starts, right after its 2-byte size. */
export const POST_HEADER = PALETTE_OFFSET + PALETTE_BYTES + 2;
/** The screen size and the back colour, with which GrafX2 ends every post-header. */
const USUAL_FIELDS = 9;
const LONGEST_COMMENT = 257;
const FARTHEST_SHIFT = 1024;

export interface PostHeader {
  /** Where the fields start and end. The palette ends 2 bytes before them, and the pixels follow them. */
  offset: number;
  end: number;
  fields: PkmField[];
  /** The stated size is right, and every field is sound. */
  isSound: boolean;
}

/** The sound fields from `offset` on, up to `limit`. Unknown ones count only if `allowUnknown`. */
function readFields(
  bytes: Uint8Array,
  offset: number,
  limit: number,
  allowUnknown: boolean,
): Omit<PostHeader, "isSound"> {
  const fields: PkmField[] = [];
  let end = offset;
  while (end < limit) {
    const field = parse(Grafx2PkmSpec, "field", bytes.subarray(end, limit));
    if (!field.complete) break;
    const { id, comment, screen, backColor, body } = field.value;
    if (comment && (allowUnknown || (fields.length === 0 && comment.length > 0)))
      fields.push({ comment: decodeComment(comment) });
    else if (screen) fields.push({ screenWidth: screen.width, screenHeight: screen.height });
    else if (backColor !== undefined) fields.push({ backColor });
    else if (allowUnknown && body && id > Grafx2PkmFieldId.backColor) fields.push({ id, body: [...body] });
    else break;
    end += field.length;
    if (!allowUnknown && backColor !== undefined) break;
  }
  return { offset, end, fields };
}

const statedSize = (bytes: Uint8Array, offset: number): number =>
  (bytes[offset - 2] ?? 0) | ((bytes[offset - 1] ?? 0) << 8);

/** GrafX2's post-header, if one starts at `offset`. */
function usualAt(bytes: Uint8Array, offset: number): PostHeader | undefined {
  if (bytes[offset] !== Grafx2PkmFieldId.comment && bytes[offset] !== Grafx2PkmFieldId.screenSize) return undefined;
  const found = readFields(bytes, offset, Math.min(bytes.length, offset + LONGEST_COMMENT + USUAL_FIELDS), false);
  const [screen, back] = found.fields.slice(-2);
  const isUsual = screen && back && "screenWidth" in screen && "backColor" in back;
  return isUsual ? { ...found, isSound: statedSize(bytes, offset) === found.end - offset } : undefined;
}

/** GrafX2's post-header, with its size before it, where it belongs or where lost or inserted bytes have pushed it. */
export function findUsualPostHeader(bytes: Uint8Array): PostHeader | undefined {
  const inPlace = usualAt(bytes, POST_HEADER);
  if (inPlace) return inPlace;
  for (let offset = 2; offset < Math.min(bytes.length, POST_HEADER + FARTHEST_SHIFT); offset++) {
    const size = statedSize(bytes, offset);
    const moved = size >= USUAL_FIELDS && size <= LONGEST_COMMENT + USUAL_FIELDS ? usualAt(bytes, offset) : undefined;
    if (moved?.isSound) return moved;
  }
  return undefined;
}

/** `addsUp` tells whether the pixels that start at an offset make exactly the picture. */
export function findPostHeader(bytes: Uint8Array, addsUp: (offset: number) => boolean): PostHeader {
  const end = POST_HEADER + statedSize(bytes, POST_HEADER);
  const stated = readFields(bytes, POST_HEADER, Math.min(end, bytes.length), true);
  if (stated.end === end && addsUp(end)) return { ...stated, isSound: true };
  const usual = findUsualPostHeader(bytes);
  const mayHaveMoreFields = usual?.offset === POST_HEADER && usual.end < end && !addsUp(usual.end);
  if (stated.end === end && (!usual || mayHaveMoreFields)) return { ...stated, isSound: true };
  if (usual) return usual;
  // Damaged fields within a believable size, or else a size that is itself damaged.
  const isBelievable = end <= Math.min(bytes.length, POST_HEADER + LONGEST_COMMENT + USUAL_FIELDS);
  return {
    ...(isBelievable ? { ...stated, end } : readFields(bytes, POST_HEADER, bytes.length, false)),
    isSound: false,
  };
}
