import type { Finding } from "../../core/finding.js";
import type { Entry } from "../../core/format.js";
import type { DecodedImage } from "../../core/image.js";
import { endOf } from "../../core/node.js";
import { FileState, ReadContext } from "../../core/read-context.js";
import { checkWithTree } from "../../formats/check.js";
import { detect } from "../../formats/detect.js";
import { formatById } from "../../formats/registry.js";
import type { FileSource, ReadyResult } from "../embedding.js";
import { FieldIndex } from "./field-index.js";
import { CACHED_PIXELS, infoOf, type PictureInfo, PictureStore, type Redecode } from "./picture-store.js";
import { SpanIndex } from "./span-index.js";

/** A palette is a thousand nodes, so in an archive of more pictures than this it stays one field. */
export const MOST_PICTURES_WITH_FULL_TREE = 256;

export interface OpenedFile extends Omit<ReadyResult, "tree"> {
  source: FileSource;
  entries: readonly Entry[];
  fields: FieldIndex;
  pictures: PictureStore;
  /** Errors and warnings, each at least one byte long so that it can be seen. */
  damage: SpanIndex<Finding>;
}

/** Reads one member of a container in place, so that its offsets count from the start of the file. */
function redecoderOf({ bytes, options }: FileSource): Redecode {
  return (info, { packets }) => {
    const member = bytes.subarray(info.offset, endOf(info));
    const format = formatById(info.format);
    const state = new FileState(member.length, { ...options, packets }, false);
    format.read(member, new ReadContext(state, format, member, info.offset, { name: info.name }));
    return { ...state.images[0]!, trust: info.trust, trustedPixels: info.trustedPixels };
  };
}

function visibleDamage(findings: readonly Finding[], size: number): SpanIndex<Finding> {
  return new SpanIndex(
    findings
      .filter(({ severity }) => severity !== "note")
      .map((finding) => ({ ...finding, offset: Math.min(finding.offset, size - 1), length: finding.length || 1 })),
  );
}

interface Reading extends ReadyResult {
  entries: readonly Entry[];
  /** The pictures that stay decoded: all, or none. */
  images: readonly DecodedImage[];
  infos: PictureInfo[];
}

/** An archive is surveyed first, and read in full detail only if that fits in memory. */
function read({ bytes, name, options: settings }: FileSource): Reading {
  const options = { ...settings, fileName: name };
  const format = settings.format ? formatById(settings.format) : detect(bytes, name).format;
  const infos: PictureInfo[] = [];
  if (format?.container) {
    const onImage = (image: DecodedImage, index: number): void => void infos.push(infoOf(image, index));
    const survey = checkWithTree(bytes, { ...options, outline: true, onImage });
    if (infos.reduce((sum, { width, height }) => sum + width * height, 0) > CACHED_PIXELS) return { ...survey, infos };
  }
  const outline = infos.length > MOST_PICTURES_WITH_FULL_TREE;
  const full = checkWithTree(bytes, { ...options, outline, packets: true });
  return { ...full, infos: full.images.map(infoOf) };
}

export function openFile(source: FileSource): OpenedFile {
  const reading = source.inspected ? { ...source.inspected, entries: [], images: [], infos: [] } : read(source);
  const { format, verdict, findings, entries, tree, images, infos } = reading;
  return {
    source,
    format,
    verdict,
    findings,
    entries,
    fields: new FieldIndex(tree),
    pictures: new PictureStore(source.bytes, infos, images, redecoderOf(source)),
    damage: visibleDamage(findings, source.bytes.length),
  };
}
