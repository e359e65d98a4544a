import type { DecodedImage } from "../../src/core/image.js";
import type { Node, Span } from "../../src/core/node.js";
import { type Oracle, Violation } from "./oracle.js";

/** Up to this length a loop is quicker than a call of `fill`. */
const LONGEST_LOOP = 64;
/** Serves all files that fit in it. */
const marks = new Uint8Array(1 << 16);

const liesInside = (offset: number, length: number, size: number): boolean =>
  Number.isInteger(offset) && Number.isInteger(length) && offset >= 0 && length >= 0 && offset + length <= size;

export function expectInside({ offset, length }: Span, size: number, what: string): void {
  if (liesInside(offset, length, size)) return;
  throw new Violation(`${what.replace(/\d+/g, "N")} lies outside the file`, `${length} bytes at ${offset} of ${size}`);
}

function markLeaves(node: Node, covered: Uint8Array): void {
  const { offset, length, children } = node;
  if (!liesInside(offset, length, covered.length)) expectInside(node, covered.length, node.name);
  if (children?.length) for (const child of children) markLeaves(child, covered);
  else if (length > LONGEST_LOOP) covered.fill(1, offset, offset + length);
  else for (let at = offset; at < offset + length; at++) covered[at] = 1;
}

function checkImage(image: DecodedImage, size: number): void {
  const area = image.width * image.height;
  expectInside(image, size, "a picture");
  for (const stream of image.streams) expectInside(stream, size, "a pixel stream");
  for (const plane of [image.pixels, image.alpha, image.trust]) {
    if (plane && plane.length !== area)
      throw new Violation("a plane is not width x height", `${plane.length} for ${area}`);
  }
  const { packets } = image;
  for (let index = 0; packets && index < packets.length; index++) {
    const { offset, length } = packets.spanAt(index);
    if (!liesInside(offset, length, size)) expectInside({ offset, length }, size, "a packet");
  }
}

export const treeOracle: Oracle = {
  name: "tree",
  every: 1,
  check({ bytes, traced: { tree, findings, entries, images, verdict } }) {
    const covered =
      bytes.length > marks.length ? new Uint8Array(bytes.length) : marks.subarray(0, bytes.length).fill(0);
    markLeaves(tree, covered);
    if (covered.includes(0))
      throw new Violation("a byte is in no leaf", `byte ${covered.indexOf(0)}`, { byte: covered.indexOf(0) });
    for (const finding of findings) expectInside(finding, bytes.length, finding.code);
    for (const entry of entries) expectInside(entry, bytes.length, "an entry");
    for (const image of images) {
      checkImage(image, bytes.length);
      if (verdict === "valid" && image.trustedPixels !== image.pixels.length) {
        throw new Violation("a valid file has pixels that are not trusted");
      }
    }
  },
};
