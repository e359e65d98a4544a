import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Background } from "../../../../bench/carve/background.js";
import { asciiBytes, concatBytes } from "../../../../src/core/bytes.js";
import { writeAld } from "../../../../src/formats/ald/write.js";
import { decode } from "../../../../src/formats/read.js";
import { repair } from "../../../../src/recover/repair/index.js";
import { corpusFile } from "../../../support/project.js";
import { realFiles } from "../../../support/real-files.js";

const noise = (length) => new Background(length).bytes("noise", length);
const timestamp = { low: 0x1234_5600, high: 0x01d0_0000 };
const UNUSED = { volume: 0, position: 0 };
const files = [
  ["sea.pms", corpusFile("pms/lighthouse.pms")],
  ["script.sco", noise(700)],
  ["dusk.pms", corpusFile("pms/lighthouse-16.pms")],
  ["empty.dat", new Uint8Array(0)],
  ["a-picture-with-a-long-name.pms", corpusFile("pms/lighthouse-alpha.pms")],
].map(([name, data]) => ({ name: asciiBytes(name), timestamp, data }));
const NUMBERS = [2, 3, 7, 8, 20];

function linksFor(others = {}) {
  const own = (number) => NUMBERS.includes(number) && { volume: 1, position: NUMBERS.indexOf(number) + 1 };
  return Array.from({ length: 20 }, (_, index) => own(index + 1) || others[index + 1] || UNUSED);
}

const archive = writeAld({ volume: 1, links: linksFor(), files });
const entries = decode(archive).entries;
const headerOf = (index) => entries[index].offset - (index === 4 ? 48 : 32);
const splice = (bytes, at, lost, added = []) => concatBytes([bytes.subarray(0, at), added, bytes.subarray(at + lost)]);
const overwrite = (bytes, at, added) => splice(bytes, at, added.length, added);
const codesOf = ({ actions }) => actions.map(({ code }) => code);

function contents(bytes) {
  return decode(bytes).entries.map(({ number, name, offset, length }) => ({
    number,
    name,
    data: bytes.slice(offset, offset + length),
  }));
}

const original = contents(archive);

describe("an ALD whose entries are all there", () => {
  it.each([
    ["a zeroed pointer table", overwrite(archive, 0, new Uint8Array(256))],
    ["noise for a pointer table", overwrite(archive, 0, noise(256))],
    ["a lost pointer table", archive.subarray(256)],
    ["a changed pointer", overwrite(archive, 9, [0xee])],
    ["a byte lost from the pointers", splice(archive, 4, 1)],
    ["noise for a footer", overwrite(archive, archive.length - 16, noise(16))],
    ["half a footer", archive.subarray(0, -8)],
    ["no pointers and no footer", overwrite(archive, 0, new Uint8Array(256)).subarray(0, -16)],
    ["too great a size", overwrite(archive, headerOf(0) + 6, [9])],
    ["too small a size", overwrite(archive, headerOf(2) + 5, [1])],
    ["a changed header size", overwrite(archive, headerOf(1), [3])],
    ["bytes inserted between entries", splice(archive, headerOf(2), 0, new Uint8Array(7))],
    ["bytes lost from padding", splice(archive, headerOf(2) - 5, 5)],
  ])("comes back byte for byte from %s", (_, damaged) => {
    const result = repair(damaged);
    expect(result.outcome).toBe("repaired");
    expect(result.bytes).toEqual(archive);
    expect(result.images.map(({ filled }) => filled)).toEqual([0, 0, 0]);
  });

  it("is known without its tables and footer, and says that its numbers are a guess", () => {
    const result = repair(archive.subarray(512, -16));
    expect(result.before.format).toBeNull();
    expect(contents(result.bytes)).toEqual(original.map((entry, index) => ({ ...entry, number: index + 1 })));
    expect(codesOf(result)).toContain("ald.numbers-guessed");
  });

  it("takes lost numbers from the names", () => {
    const named = files.map((file, index) => ({ ...file, name: asciiBytes(`cg${NUMBERS[index]}.bin`) }));
    const healthy = writeAld({ volume: 1, links: linksFor(), files: named });
    expect(repair(overwrite(healthy, 0, new Uint8Array(512))).bytes).toEqual(healthy);
    expect(repair(overwrite(healthy, 256, new Uint8Array(256))).bytes).toEqual(healthy);
  });

  it("takes lost numbers from another volume", () => {
    const links = linksFor({ 5: { volume: 2, position: 1 } });
    const first = writeAld({ volume: 1, links, files });
    const like = writeAld({ volume: 2, links, files: files.slice(0, 1) });
    const result = repair(overwrite(first, 0, noise(512)), { like });
    expect(result.bytes).toEqual(first);
    expect(codesOf(result)).toContain("ald.links-borrowed");
  });

  it("keeps the key on its first pointer", () => {
    const disguised = overwrite(archive, 0, [0x41, 0x4c, 0x44]);
    expect(repair(overwrite(disguised, 9, [0xee])).bytes).toEqual(disguised);
  });

  it("does not take an archive inside an entry for its own entries", () => {
    const outer = writeAld({ volume: 1, links: linksFor(), files: files.with(1, { ...files[1], data: archive }) });
    expect(repair(overwrite(outer, 0, new Uint8Array(256))).bytes).toEqual(outer);
  });
});

describe("an ALD that has lost something", () => {
  const others = (bytes, index) => contents(bytes).filter(({ number }) => number !== NUMBERS[index]);

  it.each([
    ["lost", 100, []],
    ["inserted", 0, noise(7)],
    ["inserted by the sector", 0, noise(512)],
  ])("keeps the other entries and all numbers when bytes are %s", (_, lost, added) => {
    const result = repair(splice(archive, entries[1].offset + 300, lost, added));
    expect(others(result.bytes, 1)).toEqual(others(archive, 1));
    expect(contents(result.bytes)[1]).toMatchObject({ number: 3, data: splice(files[1].data, 300, lost, added) });
  });

  it.each([
    ["with its pointers", archive],
    ["without pointers", overwrite(archive, 0, new Uint8Array(256))],
  ])("finds the picture behind a lost header, %s", (_, bytes) => {
    const result = repair(overwrite(bytes, headerOf(2), new Uint8Array(32)));
    expect(contents(result.bytes)).toEqual(original.with(2, { ...original[2], name: "recovered-3.pms" }));
  });

  it("drops what a cut took, and says which numbers", () => {
    const result = repair(archive.subarray(0, headerOf(2)));
    expect(contents(result.bytes)).toEqual(original.slice(0, 2));
    expect(result.actions.find(({ code }) => code === "ald.entry-lost").message).toContain("file 7, 8, 20");
  });

  it("keeps the numbers after an entry that vanished", () => {
    const result = repair(splice(archive, headerOf(1), headerOf(2) - headerOf(1)));
    expect(contents(result.bytes)).toEqual(others(archive, 1));
  });

  it.each([
    ["finds by the names", (index) => `cg${index}.dat`, [1, 2, 5, 6], false],
    ["admits that it cannot tell", () => "same.dat", [1, 2, 3, 4], true],
  ])("%s where entries of equal size vanished", (_, nameOf, numbers, isAmbiguous) => {
    const equal = Array.from({ length: 6 }, (_, index) => ({
      name: asciiBytes(nameOf(index)),
      timestamp,
      data: noise(9),
    }));
    const healthy = writeAld({
      volume: 1,
      links: equal.map((_, index) => ({ volume: 1, position: index + 1 })),
      files: equal,
    });
    const result = repair(splice(healthy, 4 * 256, 512));
    expect(contents(result.bytes).map(({ number }) => number)).toEqual(numbers);
    expect(codesOf(result).includes("reading.ambiguous")).toBe(isAmbiguous);
  });

  it("keeps positions when other volumes link to them", () => {
    const first = writeAld({ volume: 1, links: linksFor({ 5: { volume: 2, position: 1 } }), files });
    const result = repair(splice(first, headerOf(1), headerOf(2) - headerOf(1)));
    expect(contents(result.bytes)).toEqual(original.with(1, { number: 3, name: "lost-2", data: new Uint8Array(0) }));
  });

  it.each([
    ["cut", archive.subarray(0, entries[2].offset + 900), 3],
    ["short of a byte", splice(archive, entries[2].offset + 900, 1), 5],
    ["partly zeroed", overwrite(archive, entries[2].offset + 900, new Uint8Array(64)), 5],
  ])("repairs a picture that is %s, and no other", (_, damaged, count) => {
    const result = repair(damaged);
    expect(others(result.bytes, 2)).toEqual(original.slice(0, count).toSpliced(2, 1));
    expect(result.actions.some(({ message }) => message.startsWith("entry 7 (dusk.pms)"))).toBe(true);
    const [sea, dusk] = result.images;
    const healthy = decode(files[2].data).images[0].pixels;
    expect(sea.decoded).toBe(sea.mask.length);
    expect(dusk.mask).toHaveLength(healthy.length);
    expect(dusk.image.pixels.subarray(0, healthy.length / 3)).toEqual(healthy.subarray(0, healthy.length / 3));
  });

  it("names an unread entry that is no picture", () => {
    const unread = [{ offset: entries[1].offset + 10, length: 100 }];
    const result = repair(overwrite(archive, 9, [0xee]), { unread });
    expect(codesOf(result)).toContain("ald.entry-doubtful");
  });

  it("gives a valid archive, with every untouched entry, after any one fault", () => {
    const fault = fc.record({
      at: fc.integer({ min: 0, max: archive.length - 1 }),
      change: fc.constantFrom([1, 0], [0, 7], [1, 1], [512, 0], [512, 512]),
      blank: fc.boolean(),
    });
    const survives = ({ at, change: [lost, added], blank }) => {
      const result = repair(splice(archive, at, lost, blank ? new Uint8Array(added) : noise(added)));
      expect(decode(result.bytes).verdict).toBe("valid");
      const kept = contents(result.bytes);
      for (const [index, { name, data }] of original.entries()) {
        const isTouched = at + lost >= headerOf(index) && at <= entries[index].offset + data.length + 256;
        if (!isTouched && result.outcome === "repaired")
          expect(kept.find((entry) => entry.name === name)?.data).toEqual(data);
      }
    };
    fc.assert(fc.property(fault, survives), { seed: 6, numRuns: 60 });
  });
});

it("takes no links from the end of a lost entry", () => {
  const result = repair(concatBytes([[0, 0, 0, 1, 1, 0], noise(250), archive.subarray(headerOf(4), -16)]));
  expect(contents(result.bytes)).toEqual([{ ...original[4], number: 1 }]);
  expect(codesOf(result)).not.toContain("ald.links-cleared");
});

it("makes nothing of noise", () => {
  expect(repair(noise(20_000), { format: "ald" }).outcome).toBe("failed");
});

const volumes = [
  ...["ald/demoGA.ald", "ald/secondGB.ald"].map((path) => ({ path, read: () => corpusFile(path) })),
  ...realFiles(["pms"]).filter(({ format, damaged }) => format === "ald" && !damaged),
];

it.each(volumes)("leaves $path alone, and restores its entries without the first sector", ({ read }) => {
  const bytes = read();
  expect(repair(bytes)).toMatchObject({ outcome: "healthy", bytes });
  expect(contents(repair(overwrite(bytes, 0, new Uint8Array(256))).bytes)).toEqual(contents(bytes));
});
