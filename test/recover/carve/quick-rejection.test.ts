// Chance signatures are turned down before any parsing. That must never cost a header that the full check would take.
import { expect, it } from "vitest";
import { parse } from "../../../src/core/kaitai/parse.js";
import { isHopeless, makesSense } from "../../../src/formats/pkm/carving/sense.js";
import { formatById } from "../../../src/formats/registry.js";
import { Grafx2PkmSpec } from "../../../src/generated/specs/grafx2_pkm.js";
import { signaturesAt, signatureTable } from "../../../src/recover/carve/signature-table.js";
import { corpusFile } from "../../support/project.js";

function* withEachByteChanged(file, from, to) {
  for (let at = from; at < to; at++) {
    for (const value of [0, 1, 2, 3, 4, 8, 16, 64, 255]) yield file.with(at, value);
  }
}

it.each([
  ["pms8", "pms/lighthouse.pms"],
  ["pms16", "pms/lighthouse-alpha.pms"],
  ["garmin-bitmap", "garmin/lighthouse.mcb"],
  ["garmin-bitmap", "garmin/lighthouse-lzw.mcb"],
])("has a %s signature that allows every header that makes sense (%s)", (id, path) => {
  const { carving } = formatById(id);
  const table = signatureTable([carving.signature]);
  const headers = [...withEachByteChanged(corpusFile(path), 7, 32)];
  const turnedDown = headers.filter((bytes) => signaturesAt(table, bytes, 0) === 0);
  expect(turnedDown.length).toBeGreaterThan(0);
  expect(turnedDown.filter((bytes) => carving.accepts(bytes, 0))).toEqual([]);
});

it("calls no PKM header hopeless that makes sense", () => {
  const file = new Uint8Array(70_000);
  file.set(corpusFile("pkm/lighthouse.pkm"));
  const headers = [file, file.slice().fill(200, 10, 778)].flatMap((bytes) => [
    ...withEachByteChanged(bytes, 4, 12),
    ...withEachByteChanged(bytes, 776, 782),
  ]);
  const hopeless = headers.filter((bytes) => isHopeless(bytes, 0));
  expect(hopeless.length).toBeGreaterThan(5);
  expect(hopeless.some((bytes) => makesSense(parse(Grafx2PkmSpec, "grafx2_pkm", bytes).value))).toBe(false);
});
