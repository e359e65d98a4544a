import type { DecodedImage } from "../../src/core/image.js";
import { endOf, type Node, type Span } from "../../src/core/node.js";
import { type Oracle, Violation } from "./oracle.js";

export function expectInside({ offset, length }: Span, size: number, what: string): void {
  if (Number.isInteger(offset) && Number.isInteger(length) && offset >= 0 && length >= 0 && offset + length <= size)
    return;
  throw new Violation(`${what.replace(/\d+/g, "N")} lies outside the file`, `${length} bytes at ${offset} of ${size}`);
}

function markLeaves(node: Node, covered: Uint8Array): void {
  expectInside(node, covered.length, node.name);
  if (!node.children?.length) covered.fill(1, node.offset, endOf(node));
  else for (const child of node.children) markLeaves(child, covered);
}

function checkImage(image: DecodedImage, size: number): void {
  const area = image.width * image.height;
  expectInside(image, size, "a picture");
  for (const stream of image.streams) expectInside(stream, size, "a pixel stream");
  for (const plane of [image.pixels, image.alpha, image.trust]) {
    if (plane && plane.length !== area)
      throw new Violation("a plane is not width x height", `${plane.length} for ${area}`);
  }
  for (let index = 0; index < (image.packets?.length ?? 0); index++)
    expectInside(image.packets!.at(index), size, "a packet");
}

export const treeOracle: Oracle = {
  name: "tree",
  every: 1,
  check({ bytes, traced: { tree, findings, entries, images, verdict } }) {
    const covered = Buffer.allocUnsafe(bytes.length).fill(0);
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
