import { describe, expect, it } from "vitest";
import { copiedAsText } from "../../../corpus/recipes/evidence.recipes.js";
import { indexedPicture, lighthouse, lighthouse565, RAINBOW } from "../../../corpus/recipes/pictures.js";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { Random } from "../../../fuzz/random.js";
import { asciiBytes, concatBytes } from "../../../src/core/bytes.js";
import { Trust } from "../../../src/core/trust.js";
import { check } from "../../../src/formats/check.js";
import { decode, encode } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";

const pkm = encode(lighthouse(128, 96), "pkm");
const pms = encode(lighthouse(128, 96), "pms8");
const raw = encode(lighthouse(96, 72), "garmin-bitmap", { compress: false, bpp: 8, lossy: true });
const zeros = (count) => new Uint8Array(count);

const serious = ({ findings }) => findings.filter(({ severity }) => severity !== "note");
const places = (result) => serious(result).map(({ code, offset }) => [code, offset]);

function expectNoWrongTrust(result, original) {
  const [{ pixels, trust, trustedPixels }] = result.images;
  const [whole] = decode(original).images;
  expect(pixels.filter((value, pixel) => !trust[pixel] && value !== whole.pixels[pixel])).toHaveLength(0);
  expect(trustedPixels).toBeGreaterThan(0);
}

describe("a palette", () => {
  const prose = asciiBytes("The quick brown fox jumps over the lazy dog, and back again. ".repeat(5)).subarray(0, 304);

  it("is doubted when a sector of it is text", () => {
    expect(serious(check(patched(pms, 512, prose)))).toMatchObject([
      { code: "evidence.foreign-data", offset: 512, message: expect.stringContaining("inside the palette") },
    ]);
  });

  it("is not blamed for text after the picture", () => {
    const padded = concatBytes([pms, zeros(512 - (pms.length % 512)), prose]);
    expect(check(padded).findings.map(({ code }) => code)).not.toContain("evidence.foreign-data");
  });
});

describe("blanks", () => {
  it.each([
    ["pkm", pkm],
    ["pms8", pms],
  ])("points at the cut of a %s that is padded with zeros", (_, bytes) => {
    const result = check(concatBytes([bytes.subarray(0, 2048), zeros(16384)]));
    expect(result.verdict).toBe("damaged");
    expect(places(result)).toEqual([["evidence.padded-cut", expect.closeTo(2048, -1)]]);
    expectNoWrongTrust(result, bytes);
  });

  it("gives one error for an archive whose second half is zeros", () => {
    const archive = corpusFile("ald/demoGA.ald");
    const result = check(patched(archive, 1536, zeros(archive.length - 1536)));
    expect(places(result)).toEqual([["evidence.padded-cut", expect.closeTo(1536, -1)]]);
  });

  it("says where a stream that ends early lost a sector, and trusts nothing after it", () => {
    const result = check(patched(pkm, 2048, zeros(512)));
    expect(places(result)).toContainEqual(["evidence.blank", expect.closeTo(2048, -1)]);
    expectNoWrongTrust(result, pkm);
  });

  it("warns of a zeroed sector in plain rows, and leaves the verdict", () => {
    const result = check(patched(raw, 2048, zeros(1024)));
    expect(result.verdict).toBe("valid");
    expect(serious(result)).toMatchObject([{ code: "evidence.blank", offset: 2048, length: 1024 }]);
  });

  it("takes a picture's own black band, margin or flat rows for what they are", () => {
    const banded = indexedPicture(258, 40, RAINBOW, (x, y) => ((y > 8 && y < 20) || y > 30 ? 0 : 1 + (x % 7)));
    expect(serious(check(encode(banded, "pkm", { writer: "unpacked" })))).toEqual([]);
    const flat = indexedPicture(258 * 4, 200, RAINBOW, () => 5);
    expect(serious(check(encode(flat, "pms8")))).toEqual([]);
  });
});

describe("foreign data", () => {
  const unpacked = encode(lighthouse(96, 72), "garmin-bitmap", { compress: false, bpp: 16, lossy: true });

  it("finds noise on sector boundaries, but not noise that belongs to the picture", () => {
    const noise = new Random(1).bytes(1024);
    expect(serious(check(patched(unpacked, 4096, noise)))).toMatchObject([
      { code: "evidence.foreign-data", offset: 4096, length: 1024 },
    ]);
    expect(serious(check(patched(unpacked, 4096 + 200, noise)))).toEqual([]);
  });

  it("names the file that starts in the middle of the pixels", () => {
    expect(serious(check(patched(unpacked, 1024, asciiBytes("%PDF-1.4"))))[0].message).toMatch(/signature of a PDF/);
  });
});

describe("the writer's habits", () => {
  const runs = [...decode(pms, { packets: true }).images[0].packets].filter(({ kind }) => kind.name === "run");
  const spelledOut = (bytes, { offset, length, count, value }) =>
    spliced(bytes, offset, length, zeros(count).fill(value));

  it("shows the one place that departs from them", () => {
    const run = runs.findLast(({ count }) => count < 40);
    const [finding, ...others] = serious(check(spelledOut(pms, run)));
    expect(finding).toMatchObject({ code: "evidence.unusual-packets", offset: expect.closeTo(run.offset, -1.5) });
    expect(others).toEqual([]);
  });

  it("are not held against a writer that has others", () => {
    const short = runs.filter(({ count }) => count < 40);
    expect(serious(check(short.reduceRight(spelledOut, pms)))).toEqual([]);
  });
});

describe("a text-mode transfer", () => {
  it.each([
    ["pkm", pkm],
    ["pms16", encode(lighthouse565(128, 96), "pms16")],
    ["ald", corpusFile("ald/demoGA.ald")],
  ])("is the one error of a %s", (_, bytes) => {
    expect(places(check(copiedAsText(bytes)))).toEqual([["evidence.text-mode", bytes.indexOf(0x0a)]]);
  });

  it("is the one error of a map inside a PNG", () => {
    expect(places(check(copiedAsText(corpusFile("pmap/embedded.png"))))).toEqual([["evidence.text-mode", 5]]);
  });

  it("is only suspected when the file is also cut", () => {
    const codes = serious(check(copiedAsText(pkm).subarray(0, 3000))).map(({ code }) => code);
    expect(codes).toContain("evidence.line-endings");
    expect(codes).not.toContain("evidence.text-mode");
  });

  it("is no fault of a text format", () => {
    expect(serious(check(copiedAsText(corpusFile("pmap/flag.pmap"))))).toEqual([]);
  });
});

describe("unread sectors", () => {
  const sector = { offset: 2048, length: 512 };

  it.each([
    ["pkm", pkm],
    ["pms8", pms],
    ["raw bitmap", raw],
  ])("are the one error of a %s", (_, bytes) => {
    const result = check(patched(bytes, 2048, zeros(512)), { unread: [sector] });
    expect(serious(result)).toMatchObject([{ code: "evidence.unread", severity: "error", ...sector }]);
    expectNoWrongTrust(result, bytes);
  });

  it("cost plain rows exactly their own pixels", () => {
    const [image] = check(raw, { unread: [sector] }).images;
    expect(image.trustedPixels).toBe(96 * 72 - 512);
  });

  it("spread through copies, and no further", () => {
    const columns = encode(
      indexedPicture(16, 8, RAINBOW, (x) => x * 3),
      "pms8",
    );
    const [{ streams }] = decode(columns).images;
    const [{ trust }] = check(columns, { unread: [{ offset: streams[0].offset + 5, length: 1 }] }).images;
    const expected = Array.from(trust, (_, pixel) => (pixel % 16 === 5 ? Trust.doubtful : Trust.trusted));
    expect([...trust]).toEqual(expected.with(5, Trust.missing));
  });

  it("cost every pixel in a palette, and none after the picture", () => {
    expect(check(pms, { unread: [{ offset: 100, length: 3 }] }).images[0].trustedPixels).toBe(0);
    const padded = check(concatBytes([pms, zeros(100)]), { unread: [{ offset: pms.length, length: 4096 }] });
    expect(padded.images[0].trustedPixels).toBe(128 * 96);
    expect(serious(padded)).toMatchObject([{ code: "evidence.unread", length: 100 }]);
  });

  it("touch only the member of an archive that they lie in", () => {
    const archive = corpusFile("ald/demoGA.ald");
    const [first, second] = decode(archive).images;
    const { images } = check(archive, { unread: [{ offset: second.streams[0].offset, length: 8 }] });
    expect(images[0].trustedPixels).toBe(first.trustedPixels);
    expect(images[1].trustedPixels).toBeLessThan(second.trustedPixels);
  });

  it("count in a text format too", () => {
    const map = corpusFile("pmap/lighthouse.pmap");
    const result = check(patched(map, 2048, zeros(512)), { unread: [sector] });
    expect(places(result)).toEqual([["evidence.unread", 2048]]);
    expect(result.images[0].trustedPixels).toBeLessThan(decode(map).images[0].trustedPixels);
  });
});
