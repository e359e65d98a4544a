import { firstDifference } from "../../src/core/bytes.js";
import { colorName } from "../../src/core/color.js";
import { UsageError } from "../../src/core/errors.js";
import type { Image } from "../../src/core/image.js";
import { toColors } from "../../src/core/rgba.js";
import type { Decoded } from "../../src/formats/read.js";
import { type Difference, Violation } from "./oracle.js";

export interface Colored {
  width: number;
  height: number;
  colors: ArrayLike<number>;
}

const painted = new Map<Image, Colored>();

/** Called before each input. A WeakMap would need no call, but makes every collection slower. */
export const forgetColors = (): void => painted.clear();

/** Several oracles look at one picture, so its colours are worked out once. */
export function colored(image: Image): Colored {
  if (!painted.has(image)) painted.set(image, { width: image.width, height: image.height, colors: toColors(image) });
  return painted.get(image)!;
}

export function sameBytes(a: ArrayBufferView | undefined, b: ArrayBufferView | undefined): boolean {
  if (!a || !b) return a === b;
  const asBytes = (view: ArrayBufferView): Uint8Array =>
    view instanceof Uint8Array ? view : new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  return Buffer.compare(asBytes(a), asBytes(b)) === 0;
}

function firstOtherColor(a: ArrayLike<number>, b: ArrayLike<number>): number | undefined {
  return a instanceof Uint32Array && b instanceof Uint32Array && sameBytes(a, b) ? undefined : firstDifference(a, b);
}

/** `more` is asked only on a mismatch. */
export function expectSamePicture(expected: Colored, found: Colored, cause: string, more?: () => Difference): void {
  if (expected.width !== found.width || expected.height !== found.height) {
    throw new Violation(
      cause,
      `${found.width}x${found.height} instead of ${expected.width}x${expected.height}`,
      more?.(),
    );
  }
  const at = firstOtherColor(expected.colors, found.colors);
  if (at === undefined) return;
  const pixel = {
    x: at % expected.width,
    y: Math.floor(at / expected.width),
    expected: colorName(expected.colors[at] ?? 0),
    found: colorName(found.colors[at] ?? 0),
  };
  throw new Violation(cause, `pixel ${pixel.x},${pixel.y} is ${pixel.found} instead of ${pixel.expected}`, {
    ...more?.(),
    pixel,
  });
}

export function expectValid({ verdict, findings }: Decoded, what: string, more?: () => Difference): void {
  if (verdict === "valid") return;
  const finding = findings.find(({ severity }) => severity === "error") ?? findings[0];
  throw new Violation(`${what} is ${verdict} (${finding?.code})`, finding?.message, more?.());
}

/** A UsageError is a proper answer to a request that cannot be met. */
export function unlessRefused<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
