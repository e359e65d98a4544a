import { describe, expect, it } from "vitest";
import { checkWithTree } from "../src/formats/check.js";
import { formats } from "../src/formats/registry.js";
import { decode, encode } from "../src/index.js";
import { makeReport } from "../src/report/report.js";
import { hasRealFiles, realFiles } from "./support/real-files.js";
import { coverage } from "./support/tree.js";

const isBuilt = ({ format }) => format === "other" || formats.some(({ id }) => id === format);
const files = realFiles().filter(isBuilt);

function expectManifest(report, file) {
  expect(report.format).toBe(file.format === "other" ? null : file.format);
  expect(report.verdict).toBe(file.format === "other" ? "unrecognized" : file.damaged ? "damaged" : "valid");
  expect(report.sha256).toBe(file.sha256);
  expect(report.images).toMatchObject(file.images ?? []);
}

/** A container is written anew from its re-encoded pictures. */
function reencode(bytes, { format, images }) {
  const { container } = formats.find(({ id }) => id === format);
  if (!container) return encode(images[0], format);
  return container.rebuild(bytes, new Map(images.map((image) => [image.offset, encode(image, image.format)])));
}

describe.skipIf(!hasRealFiles)("files that other programs wrote (KT_REAL_FILES)", () => {
  it("are there", () => expect(files.length).toBeGreaterThan(0));

  it.each(files)("$path matches its manifest, with no help from its name", (file) => {
    const bytes = file.read();
    const inspected = checkWithTree(bytes, { packets: true });
    expectManifest(makeReport(file.path, bytes, decode(bytes)), file);
    expectManifest(makeReport(file.path, bytes, inspected), file);
    expect(inspected.findings.filter(({ code }) => code.startsWith("evidence."))).toEqual([]);
    expect(coverage(inspected.tree, bytes.length)).toEqual({ uncovered: 0, shared: 0 });
  });

  it.each(files.filter((file) => file.reencodesExactly))("$path is reproduced from its pixels", (file) => {
    const bytes = file.read();
    expect(Buffer.from(reencode(bytes, decode(bytes))).equals(bytes)).toBe(true);
  });
});
