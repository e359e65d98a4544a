import { describe, expect, it } from "vitest";
import { Examiner } from "../../fuzz/oracles/examine.js";
import { pathsOracle } from "../../fuzz/oracles/paths.js";
import { referenceOracle } from "../../fuzz/oracles/reference.js";
import { roundTripOracle } from "../../fuzz/oracles/round-trip.js";
import { treeOracle } from "../../fuzz/oracles/tree.js";
import { readPictureFile, writePictureFile } from "../../fuzz/picture-file.js";
import { Random } from "../../fuzz/random.js";
import { decode, inspect } from "../../src/index.js";
import { corpusFile } from "../support/project.js";

function subjectOf(path) {
  const bytes = corpusFile(path);
  const decoded = decode(bytes);
  return {
    bytes,
    options: {},
    decoded,
    traced: inspect(bytes, { packets: true }),
    images: decoded.images,
    random: Object.assign(new Random(1), { pick: (items) => items[0] }),
    note() {},
  };
}

describe.each([
  [treeOracle, "a byte is in no leaf", ({ traced }) => traced.tree.children.shift()],
  [treeOracle, "lies outside the file", ({ traced }) => traced.tree.children.at(-1).length++],
  [pathsOracle, "differ in a picture's pixels", ({ traced }) => traced.images[0].pixels[3]++],
  [pathsOracle, "differ in the findings", ({ traced }) => traced.findings.push({})],
  [referenceOracle, "pixel 3,0 is", ({ decoded }) => decoded.images[0].pixels[3]++],
  [referenceOracle, "called valid, but a palette value is over 63", ({ bytes }) => bytes.fill(64, 777, 778)],
  [referenceOracle, "a picture is left out", ({ decoded }) => decoded.images.pop()],
  [roundTripOracle, "changes the metadata", ({ decoded }) => Object.assign(decoded.images[0].meta, { extra: 1 })],
])("oracle %#", (oracle, message, spoil) => {
  it(`${oracle.name} passes a sound result, and sees that ${message}`, () => {
    oracle.check(subjectOf("pkm/flag.pkm"));
    const subject = subjectOf("pkm/flag.pkm");
    spoil(subject);
    expect(() => oracle.check(subject)).toThrow(message);
  });
});

it("a generated picture is kept as a file, encoded, and checked like any other input", () => {
  const image = { width: 2, height: 1, model: "rgba8888", pixels: Uint32Array.of(0xff0000ff, 0xff) };
  const generated = { image, format: "pms16", options: { writer: "xsys35c" } };
  const input = writePictureFile(generated);
  expect(readPictureFile(input.bytes)).toEqual(generated);
  const stages = [];
  const outcome = new Examiner({ maxPixels: 100 }, { stage: (name) => stages.push(name), note() {} }).examine(input, 0);
  expect(outcome).toMatchObject({ format: "pms16", verdict: "valid", file: { extension: ".pms" } });
  expect(outcome.fault).toBeUndefined();
  expect(stages).toEqual(expect.arrayContaining(["generation", "reference", "round-trip", "carve", "repair"]));
});
