import { readdirSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { concatBytes } from "../../../src/core/bytes.js";
import { toColors } from "../../../src/core/rgba.js";
import { decode } from "../../../src/formats/read.js";
import { Origin, repair } from "../../../src/recover/repair/index.js";
import { corpusFile, corpusPath } from "../../support/project.js";
import { realFiles } from "../../support/real-files.js";

const sample = (name) => corpusFile(`garmin/${name}.mcb`);
const noise = (length) =>
  fc.sample(fc.noBias(fc.uint8Array({ minLength: length, maxLength: length })), { seed: 9, numRuns: 1 })[0];
const codesOf = ({ actions }) => actions.map(({ code }) => code);
const isSame = (a, b) => Buffer.from(a).equals(b);

/** Repairs, and counts the pixels that differ from the original's, and those of them that are called decoded. */
function score(original, damaged, options) {
  const result = repair(damaged, { fileName: "picture.mcb", ...options });
  expect(result.outcome).toBe("repaired");
  const [{ image, mask }] = result.images;
  const [before, after] = [decode(original).images[0], image].map((picture) => toColors(picture));
  const wrong = [...before.keys()].filter((pixel) => before[pixel] !== after[pixel]);
  return {
    ...result,
    wrong: wrong.length,
    falselyDecoded: wrong.filter((pixel) => mask[pixel] === Origin.decoded).length,
  };
}

const healthy = [
  ...["garmin", "prg"].flatMap((folder) =>
    readdirSync(corpusPath(folder))
      .filter((name) => name.includes("."))
      .map((name) => ({ path: name, read: () => corpusFile(`${folder}/${name}`) })),
  ),
  ...realFiles(["garmin"]),
];

it.each(healthy)("leaves $path alone, also with slack after it", ({ read }) => {
  expect(repair(read()).outcome).toBe("healthy");
  expect(repair(concatBytes([read(), new Uint8Array(300)])).outcome).toBe("healthy");
});

const findingFiles = ["garmin", "prg"].flatMap((folder) =>
  readdirSync(corpusPath(`${folder}/findings`)).map((name) => `${folder}/findings/${name}`),
);

it.each(findingFiles.filter((path) => !/cut-in-header|packed-crc/.test(path)))("makes %s valid", (path) => {
  const { after, outcome, actions } = repair(corpusFile(path), { fileName: path });
  expect(after?.verdict).toBe("valid");
  expect(actions.length > 0).toBe(outcome === "repaired");
});

describe("raw rows", () => {
  const bytes = sample("rgb565");

  it("takes inserted bytes out", () => {
    const result = score(bytes, spliced(bytes, 3000, 0, noise(7)));
    expect(result.wrong).toBeLessThan(3);
    expect(result.actions[0]).toMatchObject({ code: "stream.resynchronized", length: 7 });
  });

  it.each(["rgb565", "lighthouse", "rgb565-alpha"])("puts the rest of %s back in place after a lost byte", (name) => {
    const result = score(sample(name), spliced(sample(name), 1001, 1));
    expect(result.wrong).toBeLessThan(8);
    expect(result.falselyDecoded).toBe(0);
    expect(result.images[0].moved).toBeGreaterThan(1000);
  });

  it("finds several slips", () => {
    const result = score(bytes, spliced(spliced(spliced(bytes, 5000, 1), 3000, 0, noise(7)), 1000, 1));
    expect(codesOf(result).filter((code) => code === "stream.resynchronized")).toHaveLength(3);
    expect(result.wrong).toBeLessThan(20);
  });

  it.each([
    ["noise", noise(512)],
    ["zeros", new Uint8Array(512)],
  ])("gives up a sector of %s, though the file is valid", (_, sector) => {
    const result = score(bytes, patched(bytes, 2048, sector));
    expect(result.before.verdict).toBe("valid");
    expect(result.falselyDecoded).toBeLessThan(3);
    expect(result.images[0].filled).toBeLessThan(270);
  });

  it("keeps every pixel before a cut where it is", () => {
    const result = score(bytes, bytes.subarray(0, 21 + 128 * 30));
    expect(result.images[0]).toMatchObject({ decoded: 63 * 30, moved: 0, filled: 63 * 18 });
  });

  it("counts unread bytes as missing", () => {
    const result = score(bytes, bytes, { unread: [{ offset: 21 + 128, length: 128 }] });
    expect(result.images[0].filled).toBe(63);
  });

  it("makes lost map entries grey, or borrows them", () => {
    const original = sample("lighthouse");
    const damaged = spliced(original, 21, 8, noise(8));
    const unread = [{ offset: 21, length: 8 }];
    expect(codesOf(score(original, damaged, { unread }))).toContain("palette.grey");
    expect(score(original, damaged, { unread, like: original }).wrong).toBe(0);
  });
});

describe("LZW", () => {
  const bytes = sample("lighthouse-lzw");
  const packets = [...decode(bytes, { packets: true }).images[0].packets];
  const resets = packets.filter(({ kind }) => kind.name.startsWith("reset"));

  const compressed = realFiles(["garmin"]).filter(({ path }) => /^0008-8bpp.*-[378]\.mcb/.test(path));

  /** The pixels outside the stretch of a changed byte that come out wrong, and the reader's finding. */
  function* changeBytes(original, step) {
    const [{ pixels, packets }] = decode(original, { packets: true }).images;
    const starts = [...packets].filter(({ kind }) => kind.name.startsWith("reset"));
    for (let offset = starts[0].offset + 2; offset < original.length; offset += step) {
      const { images, before } = repair(patched(original, offset, [original[offset] ^ 0x5a]));
      const from = starts.findLast((start) => start.offset < offset).first;
      const to = starts.find((start) => start.offset >= offset)?.first ?? pixels.length;
      const wrong = [...pixels.keys()].filter(
        (at) => pixels[at] !== images[0].image.pixels[at] && (at < from || at > to),
      );
      yield { wrong, mask: images[0].mask, isIllegal: before.findings.some(({ code }) => code.endsWith("bad-code")) };
    }
  }

  it("loses no more than the stretch of an illegal code, and never calls a shifted pixel decoded", () => {
    for (const { wrong, mask, isIllegal } of changeBytes(bytes, 197)) {
      expect(wrong.filter((pixel) => isIllegal || mask[pixel] === Origin.decoded)).toEqual([]);
    }
  });

  it.each(compressed)("loses no more than the stretch of a changed byte in $path", ({ read }) => {
    for (const { wrong } of changeBytes(read(), 97)) expect(wrong).toEqual([]);
  });

  it("finds a raw alpha map although the end code before it is damaged", () => {
    const original = sample("rgb565-lzw-raw-alpha");
    const [{ streams, alpha }] = decode(original).images;
    const at = streams[1].offset - 1;
    const damaged = patched(original, at - 2, [0xff, 0xff, 0xff]);
    expect(repair(damaged)).toMatchObject({ outcome: "repaired", images: [{ image: { alpha } }] });
  });

  it("keeps the picture's size when a lost sector leaves sound codes for two rows", () => {
    const original = sample("rgb565-lzw-raw-alpha");
    const damaged = spliced(original, 242, 512);
    expect(repair(damaged).images[0].image).toMatchObject({ width: 24, height: 18 });
    // With a size field to match, the header is blamed, and the raw alpha map no longer fits it.
    const resized = patched(damaged, 4, [(damaged.length - 8) & 0xff, (damaged.length - 8) >> 8]);
    expect(repair(resized).after.verdict).toBe("valid");
  });

  it("does not take a zeroed sector across the only reset for a writer that is not greedy", () => {
    const original = sample("lzw-all-bytes");
    const result = score(original, patched(original, 800, new Uint8Array(512)));
    expect(codesOf(result)).not.toContain("garmin.lzw-resumed");
    expect(result.images[0].filled).toBeGreaterThan(512);
  });

  it("finds the right stretch where thousands of corrections fit it", () => {
    const original = sample("rgb565-lzw-raw-alpha");
    expect(score(original, patched(original, 628, [86])).wrong).toBeLessThanOrEqual(1);
  });

  it.each([
    [1432, 114],
    [801, 107],
  ])("calls no shifted pixel decoded when byte %i is blamed on another stretch", (offset, value) => {
    expect(score(bytes, patched(bytes, offset, [value])).falselyDecoded).toBe(0);
  });

  it("blames the stretch that holds an index past the map, though the rows break in the next", () => {
    const { actions, falselyDecoded } = score(bytes, patched(bytes, 1444, [130]));
    expect(actions[0]).toMatchObject({ code: "stream.corrected", offset: 1444 });
    expect(falselyDecoded).toBe(0);
  });

  it("does not take four bytes too many for an entry of a map that the picture cannot have", () => {
    const original = sample("lzw-all-bytes");
    expect(codesOf(score(original, patched(original, 994, [21])))).not.toContain("header.field");
  });

  it.each(
    [
      ["35x34-1", 409, 87],
      ["35x34-1", 429, 252],
      ["35x34-4", 282, 167],
      ["47x47-5", 395, 137],
      ["54x54-6", 460, 30],
    ].flatMap(([name, offset, value]) =>
      realFiles(["garmin"])
        .filter(({ path }) => path.endsWith(`0008-8bpp-rgb565-map-${name}.mcb`))
        .map((file) => ({ ...file, offset, value })),
    ),
  )("keeps the stride of $path when a changed code leaves each row bytes short", ({ read, offset, value }) => {
    const codes = codesOf(score(read(), patched(read(), offset, [value])));
    expect(codes).toContain("stream.corrected");
    expect(codes).not.toContain("header.field");
  });

  it.each([
    ["inserted bytes", spliced(bytes, 900, 0, noise(7))],
    ["a lost byte", spliced(bytes, 900, 1)],
    ["a changed LZW header", patched(bytes, 21, [0, 0, 0])],
  ])("undoes %s", (_, damaged) => expect(score(bytes, damaged).wrong).toBeLessThan(30));

  it.each([
    ["lost", spliced(bytes, 700, 512)],
    ["zeroed", patched(bytes, 700, new Uint8Array(512))],
  ])("goes on at the next reset after a %s sector", (_, damaged) => {
    const result = score(bytes, damaged);
    const resumed = resets.find(({ offset }) => offset >= 700 + 512).first;
    expect(codesOf(result)).toContain("garmin.lzw-resumed");
    expect(result.falselyDecoded).toBe(0);
    expect(
      isSame(result.images[0].image.pixels.subarray(resumed), decode(bytes).images[0].pixels.subarray(resumed)),
    ).toBe(true);
  });
});

describe.each(["lighthouse", "lighthouse-lzw", "rgb565", "rgb565-alpha"])("the header of %s", (name) => {
  const bytes = sample(name);

  it.each([
    ["signature", 0, [0, 0, 0, 0]],
    ["size field", 5, [0x31]],
    ["width and height", 8, [0, 0, 0, 0]],
    ["height", 11, [200]],
    ["FF FF", 12, [0, 0]],
    ["stride", 16, [0, 3]],
    ["depth", 18, [7]],
    ["map length", 19, [3]],
  ])("gets its %s back", (_, offset, values) => {
    expect(isSame(repair(patched(bytes, offset, values)).bytes, bytes)).toBe(true);
  });

  it("is rebuilt whole with a healthy file", () => {
    expect(isSame(repair(patched(bytes, 0, new Uint8Array(21)), { like: bytes }).bytes, bytes)).toBe(true);
  });
});

describe("a program", () => {
  const bytes = corpusFile("prg/lighthouse.prg");
  const { entries } = decode(bytes);
  const namesOf = ({ after }) => after.entries.map(({ name }) => name);

  it("keeps its layout when a bitmap gained bytes", () => {
    const result = repair(spliced(bytes, entries[2].offset + 400, 0, noise(7)));
    expect(result.after.entries).toEqual(entries);
    expect(result.actions[0].message).toMatch(/^picture 3: 7 bytes inserted/);
  });

  it.each([
    ["head", patched(bytes, 0, [0, 0, 0, 0])],
    ["section length", patched(bytes, 24, [0x7f])],
    ["closing zeros", bytes.subarray(0, -5)],
    ["bitmap's height", patched(bytes, entries[0].offset + 11, [99])],
  ])("gets its %s back", (_, damaged) => expect(isSame(repair(damaged).bytes, bytes)).toBe(true));

  it("gets new tables when they are lost", () => {
    const result = repair(patched(bytes, 28, noise(26)));
    expect(codesOf(result)).toContain("prg.tables-rebuilt");
    expect(result.after.entries.map(({ length }) => length)).toEqual(entries.map(({ length }) => length));
  });

  it("keeps the pictures before a cut, and what is left of the one in it", () => {
    const { images } = repair(bytes.subarray(0, entries[2].offset + 500));
    expect(images.map(({ filled }) => filled > 0)).toEqual([false, false, true]);
  });

  it("leaves out a damaged PNG, and keeps all else", () => {
    const result = repair(patched(bytes, entries[3].offset + 60, [0xee]));
    expect(namesOf(result)).toEqual(["LauncherIcon", "Background", "Badge"]);
  });
});

it("never throws, and says what it did whenever it changes a file", () => {
  const paths = [
    "garmin/rgb222-map.mcb",
    "garmin/api1.mcb",
    "garmin/rgb565-alpha-api2.mcb",
    "garmin/rgb565-lzw-raw-alpha.mcb",
    "garmin/findings/lzw-no-end.mcb",
    "prg/eight-colors.prg",
  ];
  const edit = fc.tuple(fc.oneof(fc.nat(60), fc.nat()), fc.nat(9), fc.uint8Array({ maxLength: 9 }));
  fc.assert(
    fc.property(fc.constantFrom(...paths), fc.array(edit, { minLength: 1, maxLength: 3 }), (path, edits) => {
      const damaged = edits.reduce(
        (bytes, [at, removed, added]) => spliced(bytes, at % bytes.length, removed, added),
        corpusFile(path),
      );
      const { outcome, actions, images } = repair(damaged, { fileName: path });
      if (outcome === "repaired") expect(actions.length).toBeGreaterThan(0);
      for (const { image, mask } of images) expect(mask.length).toBe(image.width * image.height);
    }),
    { seed: 4, numRuns: 150 },
  );
});
