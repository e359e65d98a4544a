import type { Format } from "../../core/format.js";
import { aldFindings } from "./findings.js";
import { probeAld } from "./probe.js";
import { readAld } from "./read.js";
import { rebuildAld, rewriteAld } from "./rebuild.js";

export const ald: Format = {
  id: "ald",
  title: "AliceSoft ALD archive",
  extensions: [".ald"],
  findings: Object.values(aldFindings),
  storesPixelValues: true,
  probe: probeAld,
  read: readAld,
  container: { rebuild: rebuildAld, writer: "xsys35c-ald", rewrite: rewriteAld },
};
