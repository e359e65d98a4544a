import type { Format } from "../../core/format.js";
import { pngFindings } from "../png/findings.js";
import { pmapCarving } from "./carving/index.js";
import { probeEmbedded } from "./embedded/map-chunk.js";
import { readEmbedded } from "./embedded/read.js";
import { embeddedEncoder, jsonEncoder, textEncoder } from "./encoders.js";
import { embeddedFindings, jsonFindings, pmapFindings, textFindings } from "./findings.js";
import { probeJson, probeText } from "./probe.js";
import { mapFileReader } from "./read.js";
import { JSON_FORM, TEXT_FORM } from "./read-map.js";

const pmap: Format = {
  id: "pmap",
  title: "PyPalette PMAP",
  extensions: [".pmap"],
  findings: [pmapFindings, textFindings].flatMap(Object.values),
  storesPixelValues: false,
  probe: probeText,
  read: mapFileReader(TEXT_FORM),
  encoder: textEncoder,
  carving: pmapCarving,
};

const pmapJson: Format = {
  id: "pmap-json",
  title: "PyPalette PMAP (JSON)",
  extensions: [".pmap"],
  findings: [pmapFindings, jsonFindings].flatMap(Object.values),
  storesPixelValues: false,
  probe: probeJson,
  read: mapFileReader(JSON_FORM),
  encoder: jsonEncoder,
};

const pngPmap: Format = {
  id: "png-pmap",
  title: "PNG with a PyPalette PMAP",
  extensions: [".png"],
  findings: [pmapFindings, textFindings, embeddedFindings, pngFindings].flatMap(Object.values),
  storesPixelValues: false,
  probe: probeEmbedded,
  read: readEmbedded,
  encoder: embeddedEncoder,
};

export const pmapFormats: readonly Format[] = [pmap, pmapJson, pngPmap];
