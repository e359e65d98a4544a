import { describe, expect, it } from "vitest";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { asciiBytes } from "../../../src/core/bytes.js";
import { ald } from "../../../src/formats/ald/index.js";
import { writeAld } from "../../../src/formats/ald/write.js";
import { decode } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";
import { hasRealFiles, realFiles } from "../../support/real-files.js";

const demo = corpusFile("ald/demoGA.ald");
const dataOf = (bytes) => decode(bytes).entries.map(({ offset, length }) => bytes.slice(offset, offset + length));

function archiveOf(count) {
  const files = Array.from({ length: count }, (_, index) => ({
    name: asciiBytes(`${index}`),
    timestamp: { low: 0, high: 0 },
    data: Uint8Array.of(index),
  }));
  return writeAld({ volume: 1, links: files.map((_, index) => ({ volume: 1, position: index + 1 })), files });
}

it("lists every entry with its number, name and date", () => {
  const date = "2000-01-01T00:00:00Z";
  expect(decode(demo).entries).toMatchObject([
    { number: 1, name: "lighthouse.pms", date, format: "pms8" },
    { number: 2, name: "灯台の表.pms", date, format: "pms16" },
    { number: 4, name: "readme.txt", date, length: 30 },
    { number: 5, name: "empty.dat", date, length: 0 },
  ]);
  expect(decode(corpusFile("ald/secondGB.ald")).entries).toMatchObject([{ number: 2 }]);
});

it.each([0, 1, 83, 84, 168, 169, 300])("reads %i entries, with or without a key on the first pointer", (count) => {
  const plain = archiveOf(count);
  expect(decode(plain)).toMatchObject({ verdict: "valid", findings: [], entries: { length: count } });
  const keyed = decode(patched(plain, 0, [plain[0] + 0x17, 0x1c, 0x14]));
  expect(keyed.findings).toMatchObject([{ code: "ald.table.obfuscated" }]);
  expect(keyed.entries).toEqual(decode(plain).entries);
});

describe("damage", () => {
  it("gives every cut one error at the cut, but the one that only drops the footer", () => {
    for (let size = 6; size < demo.length; size++) {
      const errors = decode(demo.subarray(0, size), { fileName: "a.ald" }).findings.filter(
        ({ severity }) => severity === "error",
      );
      expect(errors, `cut at ${size}`).toMatchObject(
        size === demo.length - 16 ? [] : [{ code: "ald.truncated", offset: size }],
      );
    }
  });

  it("keeps the other entries when a pointer is wrong", () => {
    const { findings, entries } = decode(patched(demo, 6, [0xff, 0xff]));
    expect(findings).toMatchObject([{ code: "ald.table.pointer", offset: 6 }]);
    expect(entries.map(({ number }) => number)).toEqual([1, 4, 5]);
  });

  it("does not take a wrong pointer that leads to the footer for the end of the table", () => {
    const footerSector = (demo.length - 16) / 256;
    const { findings, entries } = decode(patched(demo, 6, [footerSector & 0xff, footerSector >> 8]));
    expect(findings).toMatchObject([{ code: "ald.table.pointer", offset: 6 }]);
    expect(entries.map(({ number }) => number)).toEqual(expect.arrayContaining([4, 5]));
  });

  it("reports a picture's fault at its file offset, under the entry's name", () => {
    const { findings, images } = decode(patched(demo, decode(demo).images[1].offset + 24, [0]));
    expect(findings).toMatchObject([
      { code: "pms.header.dimensions", offset: 1848, message: expect.stringMatching(/^entry 2 \(灯台の表\.pms\): /) },
    ]);
    expect(images).toHaveLength(1);
  });

  const errorsOf = (bytes) => decode(bytes).findings.filter(({ severity }) => severity === "error");
  const [first, second] = decode(demo).images;

  it.each([
    ["a lost byte", 1, []],
    ["a lost sector", 256, []],
    ["inserted bytes", 0, [1, 2, 3]],
  ])("gives %s in a picture one error there, and reads the later entries where they are", (_, lost, inserted) => {
    for (let offset = first.offset + 48; offset < first.offset + first.length - lost; offset += 13) {
      const bytes = spliced(demo, offset, lost, inserted);
      const errors = errorsOf(bytes);
      expect(errors, `at ${offset}`).toMatchObject([{ code: "ald.shifted" }]);
      expect(errors[0].offset).toBeLessThan(second.offset);
      expect(dataOf(bytes).slice(1)).toEqual(dataOf(demo).slice(1));
      expect(decode(bytes).images[0].trustedPixels).toBeLessThan(first.trustedPixels);
      expect(decode(bytes).images[1].trustedPixels).toBe(second.trustedPixels);
    }
  });

  it("blames the last pointer, not lost bytes, when the last entry still reaches the footer", () => {
    expect(errorsOf(patched(demo, 15, [demo[15] + 2]))).toMatchObject([{ code: "ald.table.pointer", offset: 15 }]);
  });

  it("gives an end that is overwritten one error, no sooner than the other data", () => {
    for (let offset = first.offset + 48; offset < demo.length - 16; offset += 29) {
      const errors = errorsOf(demo.map((byte, at) => (at < offset ? byte : Math.imul(at, at * 0x9e3779b1) >>> 24)));
      expect(errors, `from ${offset}`).toMatchObject([{ code: "ald.footer.signature" }]);
    }
  });

  it("never calls an archive valid that lost or gained bytes before its footer", () => {
    for (let offset = 0; offset < demo.length - 32; offset += 7) {
      for (const bytes of [
        spliced(demo, offset, 3),
        spliced(demo, offset, 0, [1, 2, 3]),
        spliced(demo, offset, 16),
        spliced(demo, offset, 256),
      ]) {
        expect(decode(bytes).verdict, `at ${offset}, ${bytes.length} bytes`).not.toBe("valid");
      }
    }
  });
});

it("replaces one entry and keeps the others' bytes", () => {
  const larger = corpusFile("pms/lighthouse.pms");
  const rebuilt = ald.container.rebuild(demo, new Map([[decode(demo).entries[1].offset, larger]]));
  expect(decode(rebuilt).findings).toEqual([]);
  expect(dataOf(rebuilt)).toEqual(dataOf(demo).with(1, larger));
});

it.skipIf(!hasRealFiles)("lays real archives out from their entries alone, byte for byte", () => {
  const archives = realFiles(["pms"]).filter(({ format, reencodesExactly }) => format === "ald" && reencodesExactly);
  expect(archives.length).toBeGreaterThan(0);
  for (const archive of archives) expect(ald.container.rewrite(archive.read()), archive.path).toEqual(archive.read());
});
