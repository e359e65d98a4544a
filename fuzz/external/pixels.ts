import { alphaOf, blueOf, greenOf, packColor, redOf } from "../../src/core/color.js";
import type { Image } from "../../src/core/image.js";
import { grouped } from "../../src/core/wording.js";
import { exportPng, importPng } from "../../src/formats/png-image/index.js";
import { type Colored, colored, expectSamePicture, unlessRefused } from "../oracles/compare.js";
import { type Fault, Violation } from "../oracles/oracle.js";

/** Widening a 5-bit channel with zeros instead of its own top bits is off by up to this much. */
const ROUNDING = 7;
const MARKS = { rounding: packColor(255, 176, 0), other: packColor(255, 0, 0) };
const CHANNELS = [redOf, greenOf, blueOf, alphaOf];
const LARGEST_PICTURE = 2 ** 24;

const distance = (a: number, b: number): number =>
  a === b ? 0 : Math.max(...CHANNELS.map((channel) => Math.abs(channel(a) - channel(b))));

/** The picture, or why there is none. */
function theirPicture(png: Uint8Array): Colored | string {
  const read = unlessRefused(() => importPng(png, { metadata: false, maxPixels: LARGEST_PICTURE }));
  if (!read) return `it claims more than ${grouped(LARGEST_PICTURE)} pixels`;
  return read.faults[0]?.message ?? (read.image ? colored(read.image) : "it holds no picture");
}

/** Rounding and lost transparency get causes of their own, or they would hide every real mistake. */
function describe(ours: Colored, theirs: Colored): { cause: string; extent: string } {
  if (ours.width !== theirs.width || ours.height !== theirs.height) return { cause: "the size differs", extent: "" };
  let [differing, largest, colorsDiffer] = [0, 0, false];
  for (let pixel = 0; pixel < ours.colors.length; pixel++) {
    const [a, b] = [ours.colors[pixel]!, theirs.colors[pixel]!];
    const apart = distance(a, b);
    if (apart > 0) differing++;
    largest = Math.max(largest, apart);
    colorsDiffer ||= apart > ROUNDING && alphaOf(a) === alphaOf(b);
  }
  const kind = largest <= ROUNDING ? "colours differ slightly" : colorsDiffer ? "colours differ" : "alpha differs";
  return {
    cause: kind,
    extent: ` in ${grouped(differing)} of ${grouped(ours.colors.length)} pixels, by up to ${largest}`,
  };
}

export function pixelFault(image: Image, png: Uint8Array): Fault | undefined {
  const [ours, theirs] = [colored(image), theirPicture(png)];
  if (typeof theirs === "string")
    return { oracle: "pixels", cause: "its PNG is damaged", message: `its PNG is damaged: ${theirs}` };
  const { cause, extent } = describe(ours, theirs);
  try {
    expectSamePicture(ours, theirs, cause);
    return undefined;
  } catch (error) {
    if (!(error instanceof Violation)) throw error;
    return { oracle: "pixels", cause, message: extent ? cause + extent : error.message, ...error.difference };
  }
}

const colorAt = ({ width, height, colors }: Colored, x: number, y: number): number | undefined =>
  x < width && y < height ? colors[y * width + x] : undefined;

function markOf(ours: number | undefined, theirs: number | undefined): number {
  if (ours === undefined || theirs === undefined) return ours === theirs ? 0 : MARKS.other;
  if (ours !== theirs) return distance(ours, theirs) > ROUNDING ? MARKS.other : MARKS.rounding;
  const pale = 192 + Math.floor((redOf(ours) + greenOf(ours) + blueOf(ours)) / 12);
  return packColor(pale, pale, pale);
}

/** Three panels: our picture, theirs, and the differing pixels marked on a pale copy. */
export function differencePicture(image: Image, png: Uint8Array): Uint8Array | undefined {
  const [ours, theirs] = [colored(image), theirPicture(png)];
  if (typeof theirs === "string") return undefined;
  const [panel, height] = [Math.max(ours.width, theirs.width) + 1, Math.max(ours.height, theirs.height)];
  if (panel * height > LARGEST_PICTURE) return undefined;
  const width = panel * 3 - 1;
  const pixels = new Uint32Array(width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < panel - 1; x++) {
      const [a, b] = [colorAt(ours, x, y), colorAt(theirs, x, y)];
      for (const [index, color] of [a, b, markOf(a, b)].entries()) pixels[y * width + index * panel + x] = color ?? 0;
    }
  }
  return exportPng({ width, height, pixels, model: "rgba8888" });
}
