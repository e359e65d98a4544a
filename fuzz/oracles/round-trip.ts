import { firstDifference } from "../../src/core/bytes.js";
import type { DecodedImage } from "../../src/core/image.js";
import { endOf, pathAt } from "../../src/core/node.js";
import { encode } from "../../src/formats/encode/encode.js";
import { decode } from "../../src/formats/read.js";
import { formats } from "../../src/formats/registry.js";
import { colored, expectSamePicture, expectValid, unlessRefused } from "./compare.js";
import { colorModeOf } from "./conversion.js";
import { type Difference, type Oracle, type Subject, Violation } from "./oracle.js";
import { sameData } from "./paths.js";

/** The writer that searches for the shortest stream. It is slow, and free to change metadata such as marker bytes. */
const OPTIMIZER = "smallest";

/** Undefined stands for the picture's own writer, which takes a trial of each writer to find. */
function chooseWriter(writers: readonly string[], { random }: Subject): string | undefined {
  if (random.oneIn(16)) return undefined;
  return random.pick(random.oneIn(8) ? writers : writers.filter((writer) => writer !== OPTIMIZER));
}

/** Other bytes for the same picture are legal, so they are counted by field and are no failure. */
function noteExactness(image: DecodedImage, byte: number | undefined, { traced, note }: Subject): void {
  const path = byte === undefined ? undefined : (pathAt(traced.tree, byte) ?? []).map(({ name }) => name);
  note("reencoded", image.format, path ? (path.findLast((name) => !/^\d/.test(name)) ?? "end") : "");
}

function roundTrip(image: DecodedImage, writers: readonly string[], subject: Subject): void {
  const { bytes, options } = subject;
  const chosen = chooseWriter(writers, subject);
  const writer = chosen ?? image.writer;
  const first = unlessRefused(() => encode(image, image.format, { writer }));
  if (!first) throw new Violation(`${writer} refuses a picture of its own format`);
  const place = (): Difference => {
    const at = firstDifference(bytes.subarray(image.offset, endOf(image)), first);
    return at === undefined ? {} : { byte: image.offset + at };
  };
  if (!chosen) noteExactness(image, place().byte, subject);
  // In a container, the neighbours may have decided what the colours mean.
  const colorMode = colorModeOf(image, { id: image.format }) ?? options.colorMode;
  const again = decode(first, { ...options, format: image.format, colorMode });
  expectValid(again, `the output of ${writer}`, place);
  const [copy] = again.images;
  if (!copy) throw new Violation(`the output of ${writer} holds no picture`);
  expectSamePicture(colored(image), colored(copy), `${writer} changes the picture`, place);
  // A writer may drop an oddity that draws a warning, such as a colour without pixels.
  const isPlain = !subject.decoded.findings.some(({ severity }) => severity === "warning");
  if (writer !== OPTIMIZER && isPlain && !sameData(image.meta, copy.meta)) {
    throw new Violation(
      `${writer} changes the metadata`,
      `${JSON.stringify(image.meta)} to ${JSON.stringify(copy.meta)}`.slice(0, 600),
      place(),
    );
  }
  const byte = firstDifference(first, encode(copy, image.format, { writer }));
  if (byte !== undefined)
    throw new Violation(`${writer} writes other bytes the second time`, `from byte ${byte}`, { byte });
}

export const roundTripOracle: Oracle = {
  name: "round-trip",
  every: 1,
  check(subject) {
    const { verdict, images } = subject.decoded;
    if (verdict !== "valid" || images.length === 0) return;
    const image = subject.random.pick(images);
    const writers = formats.find(({ id }) => id === image.format)?.encoder?.writers;
    if (writers) roundTrip(image, writers, subject);
  },
};
