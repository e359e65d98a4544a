import type { Span } from "../../src/core/node.js";
import { decode } from "../../src/formats/read.js";
import { formats } from "../../src/formats/registry.js";
import { repair } from "../../src/recover/repair/index.js";
import { expectValid, sameBytes } from "./compare.js";
import { type Oracle, type Subject, Violation } from "./oracle.js";

const SECTOR = 512;

/** In one run of four, a sector that a ddrescue map would list as unread. */
export function anyUnread({ bytes, random }: Subject): Span[] | undefined {
  if (bytes.length === 0 || !random.oneIn(4)) return undefined;
  const offset = random.below(bytes.length / SECTOR) * SECTOR;
  return [{ offset, length: Math.min(SECTOR, bytes.length - offset) }];
}

export const repairOracle: Oracle = {
  name: "repair",
  every: 512,
  check(subject) {
    const { bytes, random } = subject;
    const { pool: _, ...options } = subject.options;
    if (typeof options.format === "object" && !formats.includes(options.format)) return;
    const fill = random.pick(["neighbours", "transparent", { color: 0xff00ffff }] as const);
    const result = repair(bytes, { ...options, fill, unread: anyUnread(subject) });
    if (!result.bytes) return;
    expectValid(decode(result.bytes, { ...options, format: result.format ?? undefined }), "the repaired file");
    if (result.outcome === "healthy" && !sameBytes(bytes, result.bytes))
      throw new Violation("a healthy file is changed");
    if (result.images.some(({ image, mask }) => mask.length !== image.width * image.height)) {
      throw new Violation("a mask is not the size of its picture");
    }
  },
};
