import type { DecodedImage } from "../../core/image.js";
import { DEFAULT_MAX_PIXELS } from "../../core/options.js";
import { type RepairAction, type RepairedImage, repair } from "../../recover/repair/index.js";
import type { FileSource } from "../embedding.js";
import type { OpenedFile } from "../model/opened-file.js";

export interface RepairedPicture extends RepairedImage {
  /** The picture of the damaged file that it stands for; undefined when none could be decoded. */
  original?: number;
}

/** A repair, cut down to what the page shows. Without `bytes` it failed. */
export interface Proposal {
  bytes?: Uint8Array;
  actions: RepairAction[];
  pictures: RepairedPicture[];
}

/** A warning may be the only trace of damage, and an unrecognized file may have lost just its signature. */
export function mayNeedRepair({ source, verdict, findings }: OpenedFile): boolean {
  if (source.inspected || verdict === "refused") return false;
  return verdict !== "valid" || findings.some(({ severity }) => severity === "warning");
}

/** A repair holds all pictures several times over, which a browser tab cannot afford for a large archive. */
export function refusalOf({ pictures, verdict }: OpenedFile): Proposal | undefined {
  const pixels = pictures.infos.reduce((sum, { width, height }) => sum + width * height, 0);
  if (pixels <= DEFAULT_MAX_PIXELS) return undefined;
  const action = { code: "too-large", message: "the file has too many pixels to repair in a page; use kt-repair" };
  return { actions: verdict === "damaged" ? [action] : [], pictures: [] };
}

/** By position while no picture was lost or found, and otherwise by name. */
function originalOf(before: readonly DecodedImage[], after: readonly RepairedImage[], at: number): number | undefined {
  const index = before.length === after.length ? at : before.findIndex(({ name }) => name && name === after[at]!.name);
  return index < 0 ? undefined : index;
}

export function propose({ bytes, name, options }: FileSource): Proposal {
  const result = repair(bytes, { ...options, fileName: name });
  if (result.outcome !== "repaired")
    return { actions: result.before.verdict === "damaged" ? result.actions : [], pictures: [] };
  const before = result.before.images;
  const pictures = result.images.map((image, at) => ({ ...image, original: originalOf(before, result.images, at) }));
  const isChanged = ({ moved, filled, original }: RepairedPicture): boolean =>
    moved + filled > 0 || original === undefined || before[original]!.trust !== undefined;
  return {
    bytes: result.bytes,
    actions: result.actions,
    pictures: pictures.length > 1 ? pictures.filter(isChanged) : pictures,
  };
}
