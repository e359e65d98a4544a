import { encodeAs } from "../../src/formats/encode/encode.js";
import { targets } from "../../src/formats/encode/target.js";
import type { Input } from "../input.js";
import { readPictureFile } from "../picture-file.js";
import { unlessRefused } from "./compare.js";
import { expectWrittenAs } from "./conversion.js";

/** Encodes a generated picture, and gives the file. Undefined if the encoder refuses it. */
export function checkGenerated(bytes: Uint8Array, outcome: { format: string | null }): Input | undefined {
  const generated = readPictureFile(bytes);
  const target = targets.find(({ id }) => id === generated?.format);
  if (!generated || !target) return undefined;
  const { image, options } = generated;
  outcome.format = target.id;
  const encoded = unlessRefused(() => encodeAs(image, target, options));
  if (!encoded) return undefined;
  expectWrittenAs(image, encoded, target, options);
  return { bytes: encoded.bytes, extension: target.extensions[0]! };
}
