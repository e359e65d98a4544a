import { lighthouse } from "../../corpus/recipes/pictures.js";
import type { FormatId } from "../../src/core/format.js";
import type { Image } from "../../src/core/image.js";
import { parseJson, splitAndParse } from "./baseline.js";

export interface Case {
  title: string;
  format: FormatId;
  picture(): Image;
  baseline(bytes: Uint8Array): Uint32Array;
}

const [WIDTH, HEIGHT] = [1920, 1080];

/** Each pixel has one of `colors` colours, with no pattern that a cache could use. */
function noise(colors: number): Image {
  let state = 1;
  const pixels = new Uint32Array(WIDTH * HEIGHT).map((_, pixel) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    const number = colors === WIDTH * HEIGHT ? pixel : Math.floor((state / 2 ** 32) * colors);
    return (Math.imul(number, 0x3779b1) << 8) | 0xff;
  });
  return { width: WIDTH, height: HEIGHT, pixels, model: "rgba8888" };
}

const text = (title: string, picture: () => Image): Case => ({
  title,
  format: "pmap",
  picture,
  baseline: splitAndParse,
});

export const CASES: readonly Case[] = [
  text("1920x1080 drawing, 16 colours", () => lighthouse(WIDTH, HEIGHT)),
  text("1920x1080 noise, 256 colours", () => noise(256)),
  text("1920x1080 noise, 100,000 colours", () => noise(100_000)),
  text("1920x1080, a colour for each pixel", () => noise(WIDTH * HEIGHT)),
  { title: "640x480 drawing, JSON", format: "pmap-json", picture: () => lighthouse(640, 480), baseline: parseJson },
];
