import { expect } from "vitest";
import { toColors } from "../../src/core/rgba.js";
import { check } from "../../src/formats/check.js";
import { decode } from "../../src/formats/read.js";
import { Origin, repair } from "../../src/recover/repair/index.js";

/** Repairs a damaged copy, and compares the result with the original pixel by pixel. */
export function mend(original, damaged, options?) {
  const kept = damaged.slice();
  const result = repair(damaged, options);
  expect(Buffer.from(damaged).equals(kept), "the input is untouched").toBe(true);
  expect(result.outcome).toBe("repaired");
  expect(check(result.bytes).verdict).toBe("valid");
  const truth = decode(original).images[0];
  const [picture] = result.images;
  expect([picture.image.width, picture.image.height]).toEqual([truth.width, truth.height]);
  const [expected, actual] = [toColors(truth), toColors(picture.image)];
  const wrong = [0, 0, 0];
  for (let pixel = 0; pixel < expected.length; pixel++)
    if (expected[pixel] !== actual[pixel]) wrong[picture.mask[pixel]]++;
  return {
    ...result,
    picture,
    codes: result.actions.map(({ code }) => code),
    share: 1 - (wrong[0] + wrong[1] + wrong[2]) / expected.length,
    wrongDecoded: wrong[Origin.decoded],
    wrongMoved: wrong[Origin.moved],
    isExact: Buffer.from(result.bytes).equals(original),
  };
}
