import { grouped } from "./wording.js";

/** A claim this small is allocated unseen, since a trial decoding would cost more than the memory. */
const SMALL_PICTURE = 4 * 2 ** 20;
/** The most pixels of one file that are allocated unseen. */
const UNSEEN_PIXELS = 16 * 2 ** 20;
/** A damaged picture keeps its full size while its data fills at least one part in this many. */
const SPARSEST_KEPT_WHOLE = 4;
/** The densest PMS packs about 130 pixels into a byte; a container that yields more reuses or inflates its data. */
const MOST_PIXELS_A_BYTE = 256;

/** No limit goes higher, so that pixel numbers stay small integers for the decompressors. */
const MOST_PIXELS = 2 ** 30 - 2 ** 17;

/** Where a decompressor may stop counting a claim, since no limit allows that many. */
export const countable = (claim: number): number => Math.min(claim, MOST_PIXELS + 1) | 0;

export type Allowance = { rows: number } | { refusal: string };

/** Decides how much of what a header claims gets memory. One budget serves all the pictures of a file. */
export class PixelBudget {
  private unseenLeft = UNSEEN_PIXELS;
  private totalLeft: number;
  private readonly maxPixels: number;

  constructor(maxPixels: number, fileSize: number) {
    this.maxPixels = Math.min(maxPixels, MOST_PIXELS);
    this.totalLeft = maxPixels + fileSize * MOST_PIXELS_A_BYTE;
  }

  /** `countYield` runs the decompressor without output, and gives the pixels that the data can make. */
  allow(width: number, height: number, countYield: () => number): Allowance {
    const claim = width * height;
    if (claim <= Math.min(SMALL_PICTURE, this.unseenLeft, this.maxPixels)) {
      this.unseenLeft -= claim;
      return { rows: height };
    }
    const made = Math.min(claim, countYield());
    if (made > this.maxPixels) {
      return {
        refusal: `the picture is ${width}x${height}, more than the limit of ${grouped(this.maxPixels)} pixels (--max-pixels)`,
      };
    }
    const rows = this.rowsToKeep(width, height, made);
    if (rows * width > this.totalLeft) {
      return { refusal: "the file's pictures together expand to more pixels than the limit allows (--max-pixels)" };
    }
    this.totalLeft -= rows * width;
    return { rows };
  }

  private rowsToKeep(width: number, height: number, made: number): number {
    const affordable = Math.min(this.maxPixels, made * SPARSEST_KEPT_WHOLE);
    return width * height <= affordable ? height : Math.min(Math.ceil(made / width), Math.floor(affordable / width));
  }
}
