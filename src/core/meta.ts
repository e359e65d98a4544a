import * as v from "valibot";
import { UsageError } from "./errors.js";
import type { FormatId } from "./format.js";
import type { Image } from "./image.js";

export const unsigned = (bits: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(2 ** bits - 1));

/** Bytes in metadata are hex strings, so that it stays plain JSON. */
export const hexBytes = (maxBytes = Number.POSITIVE_INFINITY): v.GenericSchema<string> =>
  v.pipe(
    v.string(),
    v.maxLength(maxBytes * 2),
    v.check((text) => text.length % 2 === 0 && !/[^0-9a-f]/i.test(text), "Invalid hex bytes"),
  );

/** A picture's metadata, if it speaks of one of `formats`. It may have come from a PNG chunk, so it is checked. */
export function metaOf<Meta>(
  image: Image,
  formats: readonly FormatId[],
  schema: v.GenericSchema<Meta>,
): Meta | undefined {
  if (image.meta === undefined || !image.format || !formats.includes(image.format)) return undefined;
  const result = v.safeParse(schema, image.meta);
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new UsageError(
    `the ${image.format} metadata is wrong at ${v.getDotPath(issue) ?? "its top"}: ${issue.message}`,
  );
}
