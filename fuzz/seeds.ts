import { relative } from "node:path";
import { exportPng } from "../src/formats/png-image/index.js";
import { systemPath } from "../src/system/file-name.js";
import { RefusedInput, readInput } from "../src/system/read-input.js";
import { isFolder, walk } from "../src/system/walk.js";
import { isWorkingFolder } from "./folder/working-folder.js";
import { extensionOf, type Seed } from "./input.js";
import { anyPng } from "./mutators/any-png.js";
import { Random } from "./random.js";

const DEFAULT_MAX_SEED_BYTES = 4 * 2 ** 20;
/** It leaves out the slowest oracles, so that a campaign starts quickly. */
export const SEED_VARIANT = 16;
const PNG_SEEDS = 12;
const NO_SAMPLE = /^(recipes|README)/;

export interface SeedOptions {
  maxBytes?: number;
  /** Hears of a file in a folder that cannot be used. One that was named itself is a UsageError instead. */
  onSkip?(message: string): void;
}

/** The files at or below `paths`, in a fixed order. A working folder stands for its queue. */
export function readSeeds(
  paths: readonly string[],
  { maxBytes = DEFAULT_MAX_SEED_BYTES, onSkip }: SeedOptions = {},
): Seed[] {
  const seeds: Seed[] = [];
  const roots = paths.map((path) => (isFolder(path) && isWorkingFolder(path) ? `${path}/queue` : path));
  for (const { path, failure } of walk(roots)) {
    try {
      if (failure) throw failure;
      seeds.push({ name: path, bytes: readInput(systemPath(path), maxBytes), extension: extensionOf(path) });
    } catch (error) {
      if (!(error instanceof RefusedInput) || roots.includes(path)) throw error;
      onSkip?.(`skipped ${error.message}`);
    }
  }
  return seeds;
}

/** The corpus holds no plain PNG, since that is none of our formats. */
function pngSeeds(): Seed[] {
  const plain = Array.from({ length: PNG_SEEDS }, (_, index) => anyPng(new Random(index)));
  const picture = { width: 2, height: 2, format: "pms16", alpha: Uint8Array.of(0, 9, 255, 255) };
  const exported = [
    exportPng({ ...picture, model: "rgb565", pixels: Uint16Array.of(1, 2, 3, 0xffff), premultiplied: true }),
    exportPng({
      ...picture,
      model: "indexed",
      pixels: Uint8Array.of(0, 1, 1, 0),
      palette: new Uint8Array(8).fill(255),
    }),
    exportPng({
      ...picture,
      model: "indexed",
      pixels: Uint8Array.of(0, 1, 2, 0),
      palette: new Uint8Array(8).fill(9),
      alpha: undefined,
    }),
  ].map((bytes) => ({ bytes, description: "an exported PNG" }));
  return [...plain, ...exported].map(({ bytes, description }) => ({
    name: `(${description})`,
    bytes,
    extension: ".png",
  }));
}

/** The samples in the package's corpus/ folder, named alike wherever it is installed. */
export function bundledSeeds(corpus: string): Seed[] {
  const samples = readSeeds([corpus])
    .map((seed) => ({ ...seed, name: relative(corpus, seed.name).replaceAll("\\", "/") }))
    .filter(({ name }) => !NO_SAMPLE.test(name));
  return [...samples.map((seed) => ({ ...seed, name: `corpus/${seed.name}` })), ...pngSeeds()];
}
