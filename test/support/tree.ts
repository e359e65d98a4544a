import { leavesOf } from "../../src/core/node.js";

/** How many leaves hold each byte, worked out without the product's own gap logic. */
export function coverage(tree, size) {
  const counts = new Uint8Array(size);
  for (const { name, offset, length } of leavesOf(tree)) {
    if (offset < 0 || length < 0 || offset + length > size) throw new Error(`${name} lies outside the file`);
    for (let at = offset; at < offset + length; at++) counts[at]++;
  }
  return {
    uncovered: counts.filter((count) => count === 0).length,
    shared: counts.filter((count) => count > 1).length,
  };
}
