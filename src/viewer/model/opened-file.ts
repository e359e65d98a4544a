import type { Finding, Severity } from "../../core/finding.js";
import type { Entry } from "../../core/format.js";
import type { DecodedImage } from "../../core/image.js";

import { checkWithTree } from "../../formats/check.js";
import { detect } from "../../formats/detect.js";
import { formatById } from "../../formats/registry.js";
import type { FileSource, ReadyResult } from "../embedding.js";
import { FieldIndex } from "./field-index.js";
import { decodePngEntry } from "./members.js";
import { CACHED_PIXELS, infoOf, type PictureInfo, PictureStore } from "./picture-store.js";
import { SpanIndex } from "./span-index.js";

/** A palette is a thousand nodes, so in an archive of more pictures than this it stays one field. */
const MOST_PICTURES_WITH_FULL_TREE = 256;

/** Only a few findings show at a time, so the gravest come first. */
const GRAVITY: Record<Severity, number> = { error: 2, warning: 1, note: 0 };

export interface OpenedFile extends Omit<ReadyResult, "tree"> {
  source: FileSource;
  entries: readonly Entry[];
  fields: FieldIndex;
  pictures: PictureStore;
  /** Errors and warnings, each at least one byte long so that it can be seen. */
  damage: SpanIndex<Finding>;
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
  const reading: Reading = source.inspected
    ? { ...source.inspected, entries: [], images: [], infos: [] }
    : read(source);
  const { format, verdict, findings, entries, tree, images, infos } = reading;
  for (const entry of entries) {
    const image = decodePngEntry(source, entry);
    if (image) infos.push(infoOf(image, infos.length));
  }
  return {
    source,
    format,
    verdict,
    findings: findings.toSorted((a, b) => GRAVITY[b.severity] - GRAVITY[a.severity]),
    entries,
    fields: new FieldIndex(tree),
    pictures: new PictureStore(source, infos, images),
    damage: visibleDamage(findings, source.bytes.length),
  };
}
