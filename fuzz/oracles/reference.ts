import { references } from "../reference/index.js";
import { Rejection } from "../reference/picture.js";
import { colored, expectSamePicture } from "./compare.js";
import { type Oracle, Violation } from "./oracle.js";

/** Runs a reference decoder on a file that was called valid. */
export function secondOpinion<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Rejection ? new Violation(`called valid, but ${error.message}`) : error;
  }
}

export const referenceOracle: Oracle = {
  name: "reference",
  every: 1,
  check({ bytes, decoded: { format, verdict, images }, options }) {
    const list = references.get(format ?? "");
    // The references know only the default choice of colours.
    if (verdict !== "valid" || !list || options.colorMode !== undefined) return;
    const members = secondOpinion(() =>
      list(
        bytes,
        images.map(({ offset }) => offset),
      ),
    );
    const unmatched = new Set(members.filter(({ certain }) => certain));
    for (const [index, image] of images.entries()) {
      const member = members.find(({ offset }, at) => (offset === undefined ? at === index : offset === image.offset));
      if (!member) throw new Violation("the reference finds no picture there", `at ${image.offset}`);
      unmatched.delete(member);
      expectSamePicture(secondOpinion(member.read), colored(image), "the picture differs from the reference's");
    }
    for (const { offset = 0, read } of unmatched) {
      if (secondOpinion(read).colors.length > 0) throw new Violation("a picture is left out", `at ${offset}`);
    }
  },
};
