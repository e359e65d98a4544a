import { concatBytes, toHex } from "../../../core/bytes.js";
import { withAlpha } from "../../../core/color.js";
import type { Image } from "../../../core/image.js";
import { endOf } from "../../../core/node.js";
import { DEFAULT_MAX_PIXELS } from "../../../core/options.js";
import { toColors } from "../../../core/rgba.js";
import { plural } from "../../../core/wording.js";
import { pngSize } from "../../../formats/pmap/embedded/agreement.js";
import { isMapChunk, mapTextOf } from "../../../formats/pmap/embedded/map-chunk.js";
import { pixelsOf, writeEmbedded } from "../../../formats/pmap/embedded/write.js";
import { embeddedFindings } from "../../../formats/pmap/findings.js";
import type { PmapMeta } from "../../../formats/pmap/meta.js";
import { TEXT_FORM } from "../../../formats/pmap/read-map.js";
import { faultyChunks, type PngStructure, readStructure } from "../../../formats/png/structure.js";
import { readText, type TextChunkType } from "../../../formats/png/text.js";
import type { PngChunk } from "../../../formats/png/walk.js";
import { PNG_SIGNATURE, writeChunk } from "../../../formats/png-image/chunks.js";
import { decode } from "../../../formats/read.js";
import { commonActions } from "../actions.js";
import type { Mended, RepairJob } from "../repairer.js";
import { pmapActions } from "./actions.js";
import { mendMap, scanForRepair } from "./mend-map.js";

const END = writeChunk("IEND", new Uint8Array(0));

const written = (chunks: readonly PngChunk[]): Uint8Array[] => chunks.map(({ type, body }) => writeChunk(type, body));

/** All but the end and the damaged chunks that nothing can vouch for. The map and the pixels vouch for each other. */
function keptChunks(png: PngStructure): PngChunk[] {
  const faulty = faultyChunks(png);
  const canBeChecked = (chunk: PngChunk): boolean => isMapChunk(chunk) || /^(IHDR|PLTE|IDAT)$/.test(chunk.type);
  return png.chunks.filter((chunk) => chunk.type !== "IEND" && (!faulty.has(chunk) || canBeChecked(chunk)));
}

function reportDropped(png: PngStructure, job: RepairJob): void {
  const kept = new Set(keptChunks(png));
  const dropped = png.chunks.filter((chunk) => chunk.type !== "IEND" && !kept.has(chunk));
  const [first] = dropped;
  if (!first) return;
  const message = `left out ${plural(dropped.length, "damaged chunk")} that neither the map nor the pixels can restore`;
  job.act(commonActions.dropped, message, { offset: first.offset, length: first.length });
}

/** Enough when only the wrapping is damaged, which shows in the map and the pixels then agreeing. */
function rewrap(png: PngStructure, job: RepairJob): Uint8Array | undefined {
  const bytes = concatBytes([PNG_SIGNATURE, ...written(keptChunks(png)), END]);
  if (decode(bytes, job.limits).verdict !== "valid") return undefined;
  const cause = png.faults.find(({ kind }) => kind.severity === "error");
  job.act(
    pmapActions.chunks,
    `wrote the chunks anew, and map and pixels agree: ${cause?.message ?? "they were intact"}`,
    cause?.span,
  );
  return bytes;
}

function surroundings(png: PngStructure, mapChunk: PngChunk): PmapMeta["png"] {
  const faulty = faultyChunks(png);
  const others = png.chunks.filter((chunk) => chunk.type !== "IEND" && !isMapChunk(chunk) && !faulty.has(chunk));
  const before = written(others.filter(({ offset }) => offset < mapChunk.offset));
  const after = written(others.filter(({ offset }) => offset >= endOf(mapChunk)));
  return {
    chunkType: mapChunk.type as TextChunkType,
    compressed: readText(mapChunk).compressed,
    before: toHex(concatBytes([PNG_SIGNATURE, ...before])),
    after: toHex(concatBytes([...after, END])),
  };
}

/** PyPalette lists clear pixels too; a sparse map does not. The old chunk's size tells which this one was. */
function mapFromPixels(pixels: Image, png: PngStructure, mapChunk: PngChunk, job: RepairJob): Uint8Array {
  const opaque = toColors(pixels, { keepHidden: true }).map((color) => withAlpha(color, 255));
  const meta = { png: surroundings(png, mapChunk) };
  const full = writeEmbedded({ width: pixels.width, height: pixels.height, pixels: opaque, model: "rgba8888" }, meta);
  const sparse = writeEmbedded(pixels, meta);
  const distance = ({ length }: Uint8Array): number => Math.abs(length - job.bytes.length);
  const cause = job.before.findings.find(({ severity }) => severity === "error");
  const span = { offset: mapChunk.offset, length: mapChunk.length };
  job.act(
    pmapActions.mapRebuilt,
    `wrote the map anew from the PNG's pixels, which are intact: ${cause?.message ?? "a part of it is unread"}`,
    span,
  );
  if (cause?.code === embeddedFindings.disagreement.code) {
    job.act(
      commonActions.ambiguous,
      "either may have been changed; editors change pixels and keep the map, so the pixels are kept",
    );
  }
  return distance(sparse) < distance(full) ? sparse : full;
}

function pixelsFromMap(png: PngStructure, mapChunk: PngChunk, job: RepairJob): Mended | undefined {
  const scan = scanForRepair(mapTextOf(mapChunk, readText(mapChunk)), TEXT_FORM);
  const isMapSound = !faultyChunks(png).has(mapChunk);
  const mended = mendMap(scan, TEXT_FORM, job, isMapSound ? undefined : pngSize(png));
  if (!mended) return undefined;
  job.act(
    pmapActions.pixelsRebuilt,
    "the PNG's own pixels are lost, so they were written from the map, which has no alpha",
  );
  if (!isMapSound && mapChunk.state !== "cut") {
    job.act(commonActions.ambiguous, "the map's chunk is damaged too, and a changed digit of a colour would not show");
  }
  const bytes = writeEmbedded(mended.image, { ...mended.meta, png: surroundings(png, mapChunk) });
  return { bytes, masks: [mended.mask] };
}

/** Such a PNG holds its picture twice, so whichever copy is sound restores the other. */
export function repairEmbedded(bytes: Uint8Array, job: RepairJob): Mended | undefined {
  const png = readStructure(bytes);
  const mapChunk = png.chunks.find(isMapChunk);
  const isSound = job.before.verdict === "valid" && png.faults.every(({ kind }) => kind.severity !== "error");
  if (!mapChunk || isSound) return undefined;
  reportDropped(png, job);
  const rewrapped = rewrap(png, job);
  if (rewrapped) return { bytes: rewrapped, masks: [undefined] };
  const pixels = pixelsOf(png, pngSize(png), job.limits.maxPixels ?? DEFAULT_MAX_PIXELS);
  if (pixels) return { bytes: mapFromPixels(pixels, png, mapChunk, job), masks: [undefined] };
  return pixelsFromMap(png, mapChunk, job);
}
