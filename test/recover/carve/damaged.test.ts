import { describe, expect, it } from "vitest";
import { carve, decode } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";
import { filler, found, joined } from "./planting.js";

const PATHS = [
  "pkm/lighthouse.pkm",
  "pms/lighthouse.pms",
  "pms/lighthouse-16.pms",
  "pms/lighthouse-alpha.pms",
  "garmin/lighthouse.mcb",
  "garmin/lighthouse-lzw.mcb",
  "garmin/rgb565-alpha.mcb",
  "pmap/lighthouse.pmap",
];

describe.each(PATHS)("%s", (path) => {
  const bytes = corpusFile(path);
  const start = decode(bytes).images[0].streams[0]?.offset ?? 0;
  const cut = bytes.subarray(0, start + Math.floor((bytes.length - start) * 0.61));

  it("is damaged when the input ends inside it", () => {
    const [hit] = carve(cut);
    expect(hit).toMatchObject({ offset: 0, verdict: "damaged", reason: expect.stringMatching(/\w/) });
    expect(hit.length).toBeGreaterThan(cut.length - 16);
  });

  it.each(["zeros", "noise", "text"])("is damaged when it is cut and %s follows", (kind) => {
    const [hit, ...rest] = carve(joined(cut, filler(kind, 50_000)));
    expect(hit).toMatchObject({ offset: 0, verdict: "damaged" });
    expect(rest).toEqual([]);
    expect(hit.length).toBeGreaterThan(cut.length - 64);
    // An LZW stream looks like noise itself, so it keeps the length that it states.
    expect(hit.length).toBeLessThanOrEqual(path.includes("lzw") ? bytes.length : cut.length + 64);
  });

  it.each(PATHS)("does not swallow %s", (nextPath) => {
    const next = corpusFile(nextPath);
    const [first, ...rest] = found(joined(cut, next, filler("zeros", 20_000)));
    expect([first[0], first[2]]).toEqual([0, "damaged"]);
    expect(rest).toEqual([[cut.length, next.length, "valid"]]);
  });

  it("is damaged when a sector of it was not read, whatever stands there", () => {
    const unread = [{ offset: 100 + cut.length, length: 64 }];
    const hit = { offset: 100, verdict: "damaged", unread: [{ offset: cut.length, length: 64 }] };
    expect(carve(joined(filler("zeros", 100), bytes), { unread })).toMatchObject([hit]);
    expect(carve(bytes, { unread: [{ offset: 0, length: 512 }] })).toEqual([]);
  });
});

it.each(["pkm/lighthouse.pkm", "pms/lighthouse.pms", "pmap/lighthouse.pmap"])(
  "keeps what follows a hole in %s",
  (path) => {
    const bytes = corpusFile(path).fill(0, 1200, 1400);
    expect(found(joined(bytes, filler("zeros", 20_000)))).toEqual([[0, bytes.length, "damaged"]]);
  },
);

it("sees that a palette at a file's end was cut", () => {
  const cut = corpusFile("pms/palette-last.pms").subarray(0, -700);
  expect(found(joined(cut, filler("text", 2000)))).toMatchObject([[0, expect.any(Number), "damaged"]]);
});

it("does not paint one huge picture after another for a few bytes each", () => {
  const hits = carve(joined(" 1\n#FF0000 1 999;999 ".repeat(50)), { maxPixels: 1_000_000 });
  expect(hits.map(({ verdict }) => verdict)).toEqual([...Array(4).fill("valid"), ...Array(46).fill("refused")]);
});

it("refuses a file past a limit, and goes on", () => {
  const [large, small] = [corpusFile("pmap/lighthouse.pmap"), corpusFile("pkm/flag.pkm")];
  const hits = carve(joined(large, small), { maxLength: 4096 });
  expect(hits).toMatchObject([
    { offset: 0, verdict: "refused" },
    { offset: large.length, verdict: "valid" },
  ]);
  expect(carve(small, { maxPixels: 10 })).toMatchObject([{ length: small.length, verdict: "refused" }]);
});
