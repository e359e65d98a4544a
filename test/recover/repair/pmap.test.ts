import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lighthouse } from "../../../corpus/recipes/pictures.js";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { toColors } from "../../../src/core/rgba.js";
import { importPng } from "../../../src/formats/png-image/index.js";
import { decode, encode } from "../../../src/index.js";
import { Origin, repair } from "../../../src/recover/repair/index.js";
import { bytesOf, drawn, EXAMPLE, textOf } from "../../support/pmap.js";
import { corpusFile, corpusPath } from "../../support/project.js";

const mend = (content, options) => repair(bytesOf(content), { fileName: "a.pmap", ...options });
const actionsOf = ({ actions }) => actions.map(({ code }) => code);
const picture = lighthouse(32, 24);
const colors = toColors(picture);
const [text, json, png] = ["pmap", "pmap-json", "png-pmap"].map((format) => encode(picture, format));

function wronglyDecoded({ images: [{ image, mask }] }) {
  const isWrong = (color, at) => color !== colors[Math.floor(at / image.width) * picture.width + (at % image.width)];
  return toColors(image).filter((color, at) => mask[at] === Origin.decoded && isWrong(color, at)).length;
}

it.each([
  ["3\n", "7\n", 0],
  ["3\n", "Title\n3\n", 0],
  ["#00FF00 1", "#00FF00 9", 0],
  [/ /g, "\t", 0],
  ["2 0;0 1;0", "3 0;0 0;0 1;0", 0],
  ["1;0", "1,0", 1],
  ["1;0", "-1;0", 1],
  [" 1;1", " 0;0", 1],
  [" 2;1", " 2;", 1],
])("undoes %j turning into %j", (from, to, moved) => {
  const result = mend(EXAMPLE.replace(from, to));
  expect(textOf(result.bytes)).toBe(EXAMPLE);
  expect(result.images[0]).toMatchObject({ moved, filled: 0 });
  expect(result.actions.length).toBeGreaterThan(0);
});

it("merges a colour's two lines without losing a pixel", () => {
  expect(textOf(mend("3\n#FF0000 1 0;0\n#00FF00 1 1;0\n#FF0000 1 2;0").bytes)).toBe(
    "2\n#FF0000 2 0;0 2;0\n#00FF00 1 1;0",
  );
});

it("keeps the later of two equal claims, and says that it is a toss-up", () => {
  const result = mend("2\n#FF0000 2 0;0 1;0\n#00FF00 2 1;0 2;0");
  expect([drawn(result.images[0].image), [...result.images[0].mask]]).toEqual(["RGG", [0, Origin.moved, 0]]);
  expect(actionsOf(result)).toContain("reading.ambiguous");
});

it("leaves the holes of a sparse map transparent", () => {
  const [{ image, filled }] = mend("2\n#FF0000 40 0;0 2;0\n#00FF00 70 1;1").images;
  expect([drawn(image), filled]).toEqual(["R.R/.G.", 3]);
});

it("keeps the file's encoding and line endings", () => {
  const saved = (content) => Buffer.from(`\ufeff${content}\n`.replaceAll("\n", "\r\n"), "utf16le");
  expect(textOf(mend(saved(EXAMPLE.replace("3", "2"))).bytes)).toBe(textOf(saved(EXAMPLE)));
});

it("moves a stray position back, although the map is valid", () => {
  const result = mend(textOf(text).replace(" 12;7", " 92;7"));
  expect([result.before.verdict, textOf(result.bytes)]).toEqual(["valid", textOf(text)]);
});

describe.each([
  ["text", text, 60],
  ["JSON", json, 200],
  ["PNG", png, 100],
])("%s", (_, good, offset) => {
  it("comes out the same when healthy", () => {
    expect(mend(good)).toMatchObject({ outcome: "healthy", bytes: good });
  });

  it("is restored exactly after damage within one colour", () => {
    for (const bytes of [patched(good, offset, new Uint8Array(60)), spliced(good, offset, 0, [1, 200, 10, 59, 7])]) {
      expect(textOf(mend(bytes).bytes)).toBe(textOf(good));
    }
  });

  it("takes unread bytes for missing, and leaves the input alone", () => {
    const input = Buffer.from(good);
    const result = mend(input, { unread: [{ offset, length: 60 }] });
    expect([textOf(result.bytes), textOf(input)]).toEqual([textOf(good), textOf(good)]);
    expect(actionsOf(result)).toContain("file.unread");
  });

  it("is valid after any cut or lost sector, with no wrong pixel called decoded", () => {
    const property = fc.property(fc.integer({ min: offset, max: good.length - 2 }), fc.boolean(), (at, isCut) => {
      const result = mend(isCut ? good.subarray(0, at) : patched(good, at, new Uint8Array(512)));
      expect([result.outcome, decode(result.bytes).verdict, wronglyDecoded(result)]).toEqual(["repaired", "valid", 0]);
    });
    fc.assert(property, { seed: 6, numRuns: 60 });
  });
});

it("does not call positions decoded whose colour was lost with the text before them", () => {
  const lineStart = textOf(text).indexOf("\n#", 2500);
  const result = mend(patched(text, lineStart - 20, new Uint8Array(60)));
  expect(actionsOf(result)).toContain("pmap.color-lost");
  expect(wronglyDecoded(result)).toBe(0);
});

it("fills as asked, and keeps the size", () => {
  const cut = text.subarray(0, text.length - 400);
  const [painted] = mend(cut, { fill: { color: 0xff00ffff } }).images;
  expect(toColors(painted.image).filter((color) => color === 0xff00ffff).length).toBe(painted.filled);
  const clear = mend(cut, { fill: "transparent" });
  expect(toColors(decode(clear.bytes).images[0]).filter((color) => color === 0).length).toBeGreaterThan(
    painted.filled - 2,
  );
  expect(mend(text.subarray(0, 900), { like: text }).images[0].image).toMatchObject({ width: 32, height: 24 });
});

it("knows a map whose start is gone, and no noise", () => {
  expect(repair(patched(text, 0, new Uint8Array(512)))).toMatchObject({ outcome: "repaired", format: "pmap" });
  expect(repair(bytesOf("1;2 3;4 5;6 ".repeat(50))).outcome).toBe("failed");
});

describe("a PNG", () => {
  it("gets a wrong checksum put right", () => {
    const result = mend(patched(png, png.length - 13, [png.at(-13) ^ 1]));
    expect([textOf(result.bytes), actionsOf(result)]).toEqual([textOf(png), ["png.chunks"]]);
  });

  it("gets lost pixels back from its map", () => {
    const result = mend(png.subarray(0, png.length - 60));
    expect(actionsOf(result)).toContain("pmap.png.pixels-rebuilt");
    expect(toColors(importPng(result.bytes).image)).toEqual(colors);
  });

  it("keeps its edited pixels over a stale map", () => {
    const edited = corpusFile("pmap/findings/repainted.png");
    const result = mend(edited);
    expect(toColors(result.images[0].image)).toEqual(toColors(importPng(edited).image));
    expect(actionsOf(result)).toContain("reading.ambiguous");
  });
});

it.each(readdirSync(corpusPath("pmap/findings")))("makes a valid file of %s", (name) => {
  const result = repair(corpusFile(`pmap/findings/${name}`));
  expect(decode(result.bytes).verdict).toBe("valid");
  expect(result.actions.length > 0).toBe(result.outcome === "repaired");
});

it("keeps the long row of a ragged map whose counts are wrong", () => {
  const row = (y, length) => Array.from({ length }, (_, x) => `${x};${y}`).join(" ");
  const lines = [20, 15, 13, 15, 16].map((length, y) => `#00000${y} 99 ${row(y, length)}`);
  const result = mend(`5\n${lines.join("\n")}`);
  expect(toColors(result.images[0].image)).toEqual(toColors(result.before.images[0]));
});

it("keeps every whole position of a cut map, however few reach its last rows", () => {
  for (let length = 500; length < text.length; length += 97) {
    const { before, images } = mend(text.subarray(0, length));
    expect(images[0].decoded).toBe(before.images[0].trustedPixels);
  }
});
