import { UsageError } from "../../core/errors.js";
import type { Entry } from "../../core/format.js";
import { toColors } from "../../core/rgba.js";
import { shows } from "../../formats/colors/pixel-form.js";
import { pngTarget, targets } from "../../formats/encode/target.js";
import { importPng, isPng } from "../../formats/png-image/index.js";
import { splitExtension } from "../../system/output-names.js";
import type { Log } from "./log.js";
import { type Product, unchanged } from "./outputs.js";
import { convertPicture, type Recipe } from "./picture.js";
import { dataOf, entryLabel, findEntry, openPng, type Picture, type Source } from "./source.js";

/** Something in a source that becomes one output file. */
export interface Piece {
  label: string;
  /** An entry's name without its extension; untrusted. */
  stem?: string;
  extension: string;
  make(): Product;
}

function entryPiece(source: Source, entry: Entry, extension: string, make: () => Product): Piece {
  const [stem] = splitExtension(entry.name || `entry-${entry.number}`);
  return { label: entryLabel(source, entry), stem, extension, make };
}

function rawPiece(source: Source, entry: Entry): Piece {
  const usual = targets.find(({ id }) => id === entry.format)?.extensions[0];
  const extension = splitExtension(entry.name ?? "")[1] || usual || (entry.name ? "" : ".bin");
  return entryPiece(source, entry, extension, () => unchanged(dataOf(source, entry)));
}

/** A PNG inside an archive is copied as it is, unless something about it is to change. */
function convertPackedPng(source: Source, entry: Entry, recipe: Recipe, log: Log): Product {
  const png = openPng(entryLabel(source, entry), dataOf(source, entry), recipe.flags);
  log.findings(png);
  const isWanted = recipe.candidates[0] === pngTarget && recipe.replacements.size === 0 && !recipe.like;
  if (isWanted && (png.verdict === "valid" || !png.picture)) return unchanged(png.bytes);
  if (!png.picture) throw new UsageError("its PNG has no pixel that can be decoded");
  return convertPicture(png.picture, recipe);
}

/** A map inside a PNG has no alpha, and may be older than the PNG's pixels. */
function noteOtherPixels({ path, bytes }: Source, { image }: Picture, log: Log): void {
  if (!isPng(bytes)) return;
  try {
    const own = importPng(bytes, { maxPixels: image.pixels.length, metadata: false }).image;
    if (!own || (own.width === image.width && own.height === image.height && shows(image, toColors(own)))) return;
  } catch (error) {
    // Past the limit means larger than the map.
    if (!(error instanceof UsageError)) throw error;
  }
  log.note(path, "this converts the embedded map; the PNG's own pixels differ, and --as png converts those");
}

const holdsPng = (source: Source, entry: Entry): boolean => isPng(dataOf(source, entry));

/** The entries that are to be written. */
export function wantedEntries(source: Source, { flags }: Recipe): Entry[] {
  const chosen = flags.entry === undefined ? source.entries : [findEntry(source, flags.entry)];
  if (flags.raw) return chosen;
  const pictures = chosen.filter((entry) => targets.some(({ id }) => id === entry.format) || holdsPng(source, entry));
  if (flags.entry !== undefined && pictures.length === 0) {
    throw new UsageError(`${entryLabel(source, chosen[0]!)} is no picture; --raw extracts it unchanged`);
  }
  return pictures;
}

/** Hands over the source's picture, or the wanted entries one at a time, so that an archive need not fit in memory. */
export function forEachPiece(source: Source, recipe: Recipe, log: Log, visit: (piece: Piece) => void): void {
  const entries = wantedEntries(source, recipe);
  const { picture, path } = source;
  if (recipe.flags.raw) {
    if (picture) throw new UsageError(`${path} is no archive, so --raw has nothing to extract`);
    for (const entry of entries) visit(rawPiece(source, entry));
    return;
  }
  const extension = recipe.candidates[0]!.extensions[0]!;
  if (picture) {
    if (source.format !== pngTarget.id) noteOtherPixels(source, picture, log);
    visit({ label: path, extension, make: () => convertPicture(picture, recipe) });
    return;
  }
  const waiting = new Map(entries.map((entry) => [entry.offset, entry]));
  source.forEachImage((image) => {
    const entry = waiting.get(image.offset);
    if (!entry || image.pixels.length === 0) return;
    waiting.delete(image.offset);
    visit(entryPiece(source, entry, extension, () => convertPicture({ image, losses: [] }, recipe)));
  });
  for (const entry of waiting.values()) {
    if (!holdsPng(source, entry)) log.note(entryLabel(source, entry), "no pixel can be decoded");
    else visit(entryPiece(source, entry, extension, () => convertPackedPng(source, entry, recipe, log)));
  }
}
