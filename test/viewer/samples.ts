import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { indexedPicture, RAINBOW } from "../../corpus/recipes/pictures.js";
import { MILLENNIUM } from "../../corpus/recipes/pms.recipes.js";
import { asciiBytes } from "../../src/core/bytes.js";
import { writeAld } from "../../src/formats/ald/write.js";
import { encode } from "../../src/formats/encode/encode.js";
import { openFile } from "../../src/viewer/model/opened-file.js";
import { Mark } from "../../src/viewer/model/pixel-marks.js";
import { corpusFile, corpusPath } from "../support/project.js";

export const openBytes = (bytes, name = "test") => openFile({ name, bytes, options: {} });

export const openSample = (path) => openBytes(corpusFile(path), basename(path));

export const samplePaths = readdirSync(corpusPath(""), { recursive: true, encoding: "utf8" })
  .filter((path) => /\.\w+$/.test(path) && !/^(recipes|regressions)|\.(md|ksy|ts)$/.test(path))
  .sort();

export const marked = ({ marks }, mark = Mark.lit) =>
  [...(marks?.marks ?? [])].flatMap((value, pixel) => (value === mark ? [pixel] : []));

export const range = (first, count) => Array.from({ length: count }, (_, at) => first + at);

/** 8x2 pixels in a PMS8: the first row is the literals 1 to 8, and the second copies it. */
export const copiedRow = () =>
  encode(
    indexedPicture(8, 2, RAINBOW, (x) => x + 1),
    "pms8",
  );

export const archiveOf = (pictures) =>
  writeAld({
    volume: 1,
    links: pictures.map((_, at) => ({ volume: 1, position: at + 1 })),
    files: pictures.map((data, at) => ({ name: asciiBytes(`cg${at}.pms`), timestamp: MILLENNIUM, data })),
  });
