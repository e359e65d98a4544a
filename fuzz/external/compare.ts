import type { Image } from "../../src/core/image.js";
import { pngTarget } from "../../src/formats/encode/target.js";
import { importPng } from "../../src/formats/png-image/index.js";
import { decode } from "../../src/formats/read.js";
import type { Input } from "../input.js";
import type { Outcome } from "../oracles/examine.js";
import type { Fault } from "../oracles/oracle.js";
import type { ReadSettings } from "../worker/protocol.js";
import type { Answer } from "./decoder.js";
import { refusalOf } from "./endings.js";
import { pixelFault } from "./pixels.js";

/** The one picture that a valid file stands for. An archive has none, nor has a file read with a user's spec. */
export function ourPicture({ bytes, extension }: Input, format: string | null, read: ReadSettings): Image | undefined {
  const { maxPixels, ksy } = read;
  if (ksy) return undefined;
  if (format === pngTarget.id) return importPng(bytes, { maxPixels, metadata: false }).image;
  const { images, entries } = decode(bytes, { maxPixels, fileName: `input${extension}` });
  return images.length === 1 && entries.length === 0 ? images[0] : undefined;
}

/** Damage is told apart by its first error, which names the check that the decoder lacks. */
export const acceptanceOf = ({ codes: [code = "damage"] }: Outcome): Fault => ({
  oracle: "accepts",
  cause: code,
  message: `exit code 0 for a file with ${code}`,
});

/** Where a decoder that ended by itself disagrees with our reading. Files that we give no verdict on prove nothing. */
export function disagreementOf(input: Input, ours: Outcome, theirs: Answer, read: ReadSettings): Fault | undefined {
  if (ours.verdict === "damaged") return theirs.exitCode === 0 ? acceptanceOf(ours) : undefined;
  if (ours.verdict !== "valid") return undefined;
  if (theirs.exitCode !== 0) {
    const { cause, message } = refusalOf(theirs);
    const oddities = ours.codes.length > 0 ? ` (with ${ours.codes.join(", ")})` : "";
    return { oracle: "rejects", cause, message: `a valid file${oddities} gives ${message}` };
  }
  const image = theirs.png && ourPicture(input, ours.format, read);
  return image && pixelFault(image, theirs.png!);
}
