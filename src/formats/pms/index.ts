import type { Format } from "../../core/format.js";
import { pmsCarving } from "./carving/index.js";
import { pmsFindings } from "./findings.js";
import { probePms } from "./probe.js";
import { readPms } from "./read.js";
import { pms8Encoder, pms16Encoder } from "./write.js";

const shared = { extensions: [".pms"], findings: Object.values(pmsFindings), storesPixelValues: true };

export const pms8: Format = {
  ...shared,
  id: "pms8",
  title: "AliceSoft PMS8",
  probe: (bytes) => probePms(bytes, 8),
  read: (bytes, context) => readPms(bytes, 8, context),
  encoder: pms8Encoder,
  carving: pmsCarving(8),
};

export const pms16: Format = {
  ...shared,
  id: "pms16",
  title: "AliceSoft PMS16",
  probe: (bytes) => probePms(bytes, 16),
  read: (bytes, context) => readPms(bytes, 16, context),
  encoder: pms16Encoder,
  carving: pmsCarving(16),
};
