import { describe, expect, it } from "vitest";
import { Draft } from "../../fuzz/mutators/draft.js";
import { fileMutators, mutate } from "../../fuzz/mutators/index.js";
import { readSpecimen } from "../../fuzz/mutators/read-specimen.js";
import { Random } from "../../fuzz/random.js";
import { bundledSeeds } from "../../fuzz/seeds.js";
import { decode } from "../../src/index.js";
import { corpusFile, corpusPath } from "../support/project.js";

const specimen = (path) =>
  readSpecimen({ bytes: corpusFile(path), extension: path.slice(path.lastIndexOf(".")), format: "" });
const contextFor = (parent, seed, layers = ["bytes", "fields", "packets"]) => ({
  parent,
  random: new Random(seed),
  layers,
  donor: () => parent,
});

describe("mending, from the tree alone", () => {
  const doubled = (parent, record, links) => {
    const draft = new Draft(parent.bytes);
    draft.insert(record.offset, parent.bytes.subarray(record.offset, record.offset + record.length), 1);
    return decode(draft.finish(links));
  };

  it("grows the size around a doubled PKM field", () => {
    const parent = specimen("pkm/flag.pkm");
    const [fields] = parent.lists;
    expect(doubled(parent, fields[0], parent.links).images[0].meta.fields).toHaveLength(fields.length + 1);
    expect(doubled(parent, fields[0], []).verdict).toBe("damaged");
  });

  it("mends a PNG chunk's length and checksum", () => {
    const parent = specimen("pmap/embedded.png");
    const endOfMap = { offset: parent.texts[0][1] - 1, length: 1 };
    const withNewline = (links) => {
      const draft = new Draft(parent.bytes);
      draft.replace(endOfMap, [parent.bytes[endOfMap.offset], 10]);
      return decode(draft.finish(links)).verdict;
    };
    expect([withNewline(parent.links), withNewline([])]).toEqual(["valid", "damaged"]);
  });

  it("moves offsets, and leaves a field that was changed on purpose", () => {
    const field = { offset: 0, length: 1, value: 3, littleEndian: true, path: "ofs" };
    const links = [{ kind: "offset", field, start: 0, end: 3, unit: 1 }];
    const draft = new Draft(Uint8Array.of(3, 0, 0, 9));
    draft.insert(1, [7, 7]);
    expect([...draft.finish(links)]).toEqual([5, 7, 7, 0, 0, 9]);
    draft.overwrite(0, [200]);
    expect(draft.finish(links)[0]).toBe(200);
  });
});

const specimens = bundledSeeds(corpusPath(""))
  .filter(({ bytes }) => bytes.length < 2000)
  .map((seed) => readSpecimen({ ...seed, format: "" }));

describe.each(fileMutators)("$name", (mutator) => {
  const parents = specimens.filter(mutator.suits);

  it("mostly changes a file, repeatably, and never its parent", () => {
    const changed = parents.filter((parent, seed) => {
      const before = Buffer.from(parent.bytes);
      const { bytes, steps } = mutator.mutate(contextFor(parent, seed));
      expect(Buffer.from(bytes).equals(mutator.mutate(contextFor(parent, seed)).bytes)).toBe(true);
      expect(steps.join()).not.toMatch(/undefined|NaN/);
      expect(before.equals(parent.bytes)).toBe(true);
      return !before.equals(bytes);
    });
    expect(changed.length).toBeGreaterThan(parents.length / 2);
  });
});

it("uses only the layers that are on", () => {
  const parent = specimen("pkm/flag.pkm");
  const names = Array.from({ length: 50 }, (_, seed) => mutate(contextFor(parent, seed, ["packets"])).mutator);
  expect(names.filter((name) => !name.startsWith("packets."))).toEqual([]);
  expect(mutate(contextFor(parent, 1, ["feedback"]))).toBeUndefined();
});
