import { asciiBytes, concatBytes } from "../../src/core/bytes.js";
import { endOf } from "../../src/core/node.js";
import { decode } from "../../src/formats/read.js";
import { type CarveHit, carve } from "../../src/recover/carve/index.js";
import type { Random } from "../random.js";
import { expectValid } from "./compare.js";
import { type Oracle, Violation } from "./oracle.js";
import { anyUnread } from "./repair.js";
import { expectInside } from "./tree.js";

const SECTOR = 512;
const PROSE = asciiBytes("Some words of a letter that lay next to the picture.\r\n");

/** What lies between files on a disk: nothing, blank sectors, noise or text. */
function anyFiller(random: Random): Uint8Array {
  const length = random.oneIn(2) ? random.below(64) : SECTOR * random.between(1, 4);
  const kind = random.below(4);
  if (kind === 0) return random.bytes(length);
  const filler = new Uint8Array(length).fill(random.pick([0, 0, 0xff]));
  return kind === 1 ? filler.map((_, at) => PROSE[at % PROSE.length]!) : filler;
}

/** The file, whole or cut off, among other data or before a copy of itself. */
function anyDisk(bytes: Uint8Array, random: Random): Uint8Array {
  const cut = random.oneIn(2) ? random.below(bytes.length) : Math.floor(random.below(bytes.length) / SECTOR) * SECTOR;
  const file = random.oneIn(3) ? bytes.subarray(0, cut || undefined) : bytes;
  return concatBytes([random.oneIn(2) ? [] : anyFiller(random), file, random.oneIn(4) ? bytes : anyFiller(random)]);
}

export const carveOracle: Oracle = {
  name: "carve",
  every: 32,
  check(subject) {
    const { maxPixels } = subject.options;
    const disk = anyDisk(subject.bytes, subject.random);
    const maxLength = subject.random.oneIn(16) ? 8 * SECTOR : undefined;
    let previous: CarveHit | undefined;
    for (const hit of carve(disk, { maxPixels, maxLength, unread: anyUnread(subject) })) {
      expectInside(hit, disk.length, "a hit");
      if (previous && hit.offset < endOf(previous)) throw new Violation("two hits overlap", `at ${hit.offset}`);
      previous = hit;
      if (hit.verdict !== "valid") continue;
      expectValid(
        decode(disk.subarray(hit.offset, endOf(hit)), { maxPixels, format: hit.format }),
        "a hit that is called valid",
      );
    }
  },
};
