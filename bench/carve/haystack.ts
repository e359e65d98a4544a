import { closeSync, fsyncSync, openSync, writeFileSync } from "node:fs";
import type { CarveHit } from "../../src/recover/carve/index.js";
import { Background, KINDS } from "./background.js";
import type { Sample } from "./samples.js";

const LONGEST_STRETCH = 1 << 20;
const SIGNATURE_SPACING = 64 << 10;

export type Planted = Pick<CarveHit, "offset" | "length" | "format">;

/** Writes `size` bytes of all kinds of background, with every sample planted once, and tells where. */
export function writeHaystack(path: string, size: number, samples: readonly Sample[], seed = 1): Planted[] {
  const background = new Background(seed);
  const descriptor = openSync(path, "wx");
  let position = 0;
  const write = (bytes: Uint8Array): void => {
    writeFileSync(descriptor, bytes);
    position += bytes.length;
  };
  const fillTo = (end: number): void => {
    while (position < end) {
      const length = Math.min(end - position, 1 + background.below(LONGEST_STRETCH));
      write(background.strewn(KINDS[background.below(KINDS.length)]!, length, SIGNATURE_SPACING));
    }
  };
  const planted = samples.map(({ bytes, format }, index): Planted => {
    fillTo(Math.floor((size * (index + 1)) / (samples.length + 1)) + background.below(512));
    const offset = position;
    write(bytes);
    return { offset, length: bytes.length, format };
  });
  fillTo(size);
  fsyncSync(descriptor);
  closeSync(descriptor);
  return planted;
}
