import type { ImageSummary } from "../../image-summary.js";
import type { Report } from "../../report.js";

const LISTED_PATHS = 8;

export interface PictureGroup {
  key: string;
  files: number;
  /** The first few. */
  paths: string[];
}

/** The hash covers only the colours, so the size is part of the key. */
export const pictureKey = ({ rgbaSha256, width, height }: ImageSummary): string =>
  `${width}x${height}-${rgbaSha256.slice(0, 24)}`;

/** Pictures of which nothing is trusted are alike only in being lost. */
export const pictureKeys = ({ images }: Report): Set<string> =>
  new Set(images.filter(({ trustedPixels }) => trustedPixels > 0).map(pictureKey));

/** Finds the files that hold the same picture, whatever their formats. */
export class SamePictures {
  private readonly groups = new Map<string, PictureGroup>();

  add(report: Report): void {
    for (const key of pictureKeys(report)) {
      const group = this.groups.get(key) ?? { key, files: 0, paths: [] };
      if (group.files++ < LISTED_PATHS) group.paths.push(report.path);
      this.groups.set(key, group);
    }
  }

  /** The largest group first. */
  shared(): PictureGroup[] {
    return [...this.groups.values()].filter(({ files }) => files > 1).sort((a, b) => b.files - a.files);
  }
}
