import fc from "fast-check";

export interface Size {
  width: number;
  height: number;
}

/** Paints from pixel `at` on, and gives the pixel after its last. */
type Stroke = (values: Uint16Array, at: number, width: number) => number;

const between = (min: number, max: number): fc.Arbitrary<number> => fc.integer({ min, max });

const sizeWithin = (width: fc.Arbitrary<number>, height: fc.Arbitrary<number>): fc.Arbitrary<Size> =>
  fc.record({ width, height });

/** Mostly small, with single columns, rows longer than any count byte, and more pixels than a 16-bit count. */
export const sizes: fc.Arbitrary<Size> = fc.oneof(
  { weight: 12, arbitrary: sizeWithin(between(1, 40), between(1, 24)) },
  { weight: 3, arbitrary: sizeWithin(fc.constant(1), between(1, 300)) },
  { weight: 4, arbitrary: sizeWithin(between(250, 560), between(1, 6)) },
  { weight: 1, arbitrary: sizeWithin(between(280, 320), between(240, 260)) },
);

/** Often a value whose low byte is a PMS opcode or a likely PKM marker. */
const value = fc.oneof(
  between(0, 0xffff),
  between(0, 3),
  fc.tuple(between(0, 0xff), between(0xf7, 0xff)).map(([high, low]) => (high << 8) | low),
);

/** Often at the edge of what a count byte or word holds. */
const length = fc.oneof(
  { weight: 6, arbitrary: between(1, 12) },
  { weight: 3, arbitrary: between(253, 262) },
  { weight: 1, arbitrary: between(510, 520) },
  { weight: 1, arbitrary: between(65_533, 65_540) },
);

function stroke(
  count: number,
  valueAt: (step: number, pixel: number, values: Uint16Array, width: number) => number,
): Stroke {
  return (values, at, width) => {
    const end = Math.min(values.length, at + count);
    for (let pixel = at; pixel < end; pixel++) values[pixel] = valueAt(pixel - at, pixel, values, width);
    return end;
  };
}

function scramble(seed: number): number {
  const mixed = Math.imul(seed ^ (seed >>> 15), 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35) >>> 16;
}

/** The bits that the pixels of a PMS16 group do not share. */
export const LOW_COLOR_BITS = 0x19e3;

const strokes: fc.Arbitrary<Stroke> = fc.oneof(
  fc.tuple(length, value).map(([count, only]) => stroke(count, () => only)),
  fc.tuple(length, value, value).map(([count, even, odd]) => stroke(count, (step) => (step % 2 ? odd : even))),
  fc.tuple(length, value).map(([count, first]) => stroke(count, (step) => first + step)),
  fc.tuple(length, value).map(([count, seed]) => stroke(count, (_, pixel) => scramble((seed << 16) + pixel))),
  fc
    .tuple(length, value)
    .map(([count, base]) => stroke(count, (_, pixel) => base ^ (scramble(pixel) & LOW_COLOR_BITS))),
  fc
    .tuple(length, between(1, 2), between(-1, 1))
    .map(([count, up, aside]) => stroke(count, (_, pixel, values, width) => values[pixel - up * width + aside] ?? 0)),
);

const LONG_RUN = 66_000;

/** 16-bit values in the patterns that compressors look for: runs, pairs, ramps, noise and copies of earlier rows. */
export function valuesOf({ width, height }: Size): fc.Arbitrary<Uint16Array> {
  const opening = width * height > LONG_RUN ? fc.option(value, { freq: 2 }) : fc.constant(null);
  return fc.tuple(opening, fc.array(strokes, { minLength: 1, maxLength: 12 })).map(([background, program]) => {
    const values = new Uint16Array(width * height);
    let at = background === null ? 0 : stroke(LONG_RUN, () => background)(values, 0, width);
    for (let turn = 0; at < values.length; turn++) at = program[turn % program.length]!(values, at, width);
    return values;
  });
}
