import type { Verdict } from "../../src/core/finding.js";
import type { Image } from "../../src/core/image.js";
import { exportPng, importPng } from "../../src/formats/png-image/index.js";
import { readPng } from "../reference/png.js";
import { colored, expectSamePicture, unlessRefused } from "./compare.js";
import { type Subject, Violation } from "./oracle.js";
import { sameData } from "./paths.js";
import { secondOpinion } from "./reference.js";
import { expectInside } from "./tree.js";

/** Compressing costs several times as much as all else in a run. */
const EXPORT_EVERY = 8;

function checkPngExport(image: Image, { random, options: { maxPixels } }: Subject): void {
  const settings = { rgba: random.oneIn(4), metadata: !random.oneIn(4) };
  const { image: copy, faults } = importPng(exportPng(image, settings), { maxPixels });
  if (!copy || faults.length > 0) throw new Violation("an exported PNG is damaged", faults[0]?.message);
  expectSamePicture(colored(image), colored(copy), "a trip through PNG changes the picture");
  if (settings.metadata && !sameData(image.meta, copy.meta))
    throw new Violation("a trip through PNG changes the metadata");
}

/** Gives what became of the PNG's own pixels. */
export function checkPngImport(subject: Subject): { verdict: Verdict; images: Image[] } {
  const { bytes, options, random } = subject;
  const imported = unlessRefused(() => importPng(bytes, { maxPixels: options.maxPixels }));
  if (!imported) return { verdict: "refused", images: [] };
  const { image, faults } = imported;
  for (const fault of faults) expectInside(fault, bytes.length, "a fault");
  if (faults.length > 0) return { verdict: "damaged", images: image ? [image] : [] };
  if (!image) throw new Violation("a PNG gives neither a picture nor a fault");
  expectSamePicture(
    secondOpinion(() => readPng(bytes)),
    colored(image),
    "the picture differs from the reference's",
  );
  if (random.oneIn(EXPORT_EVERY)) checkPngExport(image, subject);
  return { verdict: "valid", images: [image] };
}
