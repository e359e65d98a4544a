import { deflateSync } from "node:zlib";
import { decode as decodePng } from "fast-png";
import { describe, expect, it } from "vitest";
import { paletteFromColors } from "../../../src/core/palette.js";
import { toColors } from "../../../src/core/rgba.js";
import { exportPng, importPng } from "../../../src/formats/png-image/index.js";
import { buildPng, pngChunk } from "../../support/build-png.js";

const origin = { format: "pkm", writer: "grafx2", meta: { comment: "é☺\n" } };
const picture = (pixels, rest) => ({ width: pixels.length, height: 1, pixels, ...origin, ...rest });
const indexed = (pixels, colors, rest) =>
  picture(pixels, { model: "indexed", palette: paletteFromColors(colors), ...rest });
const ramp = (length) => Array.from({ length }, (_, index) => index * 256 + 255);

const PICTURES = {
  "a transparent entry after opaque ones": indexed(Uint8Array.of(2, 0, 1), [0x010203ff, 0x010203ff, 0x0a0b0c00]),
  "an index past the palette": indexed(Uint8Array.of(0, 255), [0xff0000ff]),
  "two bytes an index": indexed(Uint16Array.of(1, 0), ramp(2)),
  "300 entries, one twice": indexed(Uint16Array.of(299, 300, 0, 999), [...ramp(300), 255]),
  "a palette and an alpha plane": indexed(Uint8Array.of(1, 0), ramp(2), { alpha: Uint8Array.of(7, 255) }),
  "colours under alpha 0": picture(Uint16Array.of(0x1234, 0xf800), { model: "rgb565", alpha: Uint8Array.of(0, 9) }),
  "an alpha plane that is all opaque": picture(Uint16Array.of(5), { model: "rgb565", alpha: Uint8Array.of(255) }),
  "premultiplied colours brighter than their alpha": picture(Uint16Array.of(0xffdf, 0xffff, 0x0841, 0x8410), {
    model: "rgb565-keyed",
    alpha: Uint8Array.of(2, 100, 128, 0),
    premultiplied: true,
  }),
  argb1555: picture(Uint16Array.of(0x7c01, 0xfc01), { model: "argb1555" }),
  rgba8888: picture(Uint32Array.of(0x01020300, 0xfffefd80), { model: "rgba8888" }),
};

const withText = (type, data) =>
  buildPng({ width: 1, height: 1, depth: 8, colorType: 2, samplesAt: () => [1, 2, 3], chunks: [pngChunk(type, data)] });

describe("exportPng", () => {
  it.each(Object.entries(PICTURES))("comes back the same with %s", (_, image) => {
    expect(importPng(exportPng(image))).toEqual({ image, faults: [], losses: [] });
    const plain = importPng(exportPng(image, { metadata: false })).image;
    expect(plain.format).toBeUndefined();
    expect(toColors(plain, { keepHidden: true })).toEqual(toColors(image, { keepHidden: true }));
  });

  it("writes an indexed PNG that another reader agrees with", () => {
    const png = decodePng(exportPng(Object.values(PICTURES)[0]), { checkCrc: true });
    expect([...png.data]).toEqual([2, 0, 1]);
    expect(png.palette.flat()).toEqual([1, 2, 3, 255, 1, 2, 3, 255, 10, 11, 12, 0]);
  });

  it.each([2, 256])("makes missing pixels transparent with all of %i entries in use", (entries) => {
    const pixels = Uint8Array.from({ length: entries + 1 }, (_, at) => at % entries);
    const image = indexed(pixels, ramp(entries), { trust: new Uint8Array(entries + 1).with(entries, 2) });
    expect([...toColors(importPng(exportPng(image, { clearMissing: true })).image)]).toEqual([...ramp(entries), 0]);
  });
});

describe("the text chunk", () => {
  const text = decodePng(exportPng(PICTURES["an alpha plane that is all opaque"])).text["kt-forensics"];

  it.each([
    ["tEXt", "\0", Buffer.from(text)],
    ["zTXt", "\0\0", deflateSync(text)],
    ["iTXt", "\0\0\0en\0\0", Buffer.from(text)],
    ["iTXt", "\0\x01\0\0\0", deflateSync(text)],
  ])("is read from %s, and does not undo an edit", (type, head, body) => {
    const { image } = importPng(withText(type, Buffer.concat([Buffer.from(`kt-forensics${head}`), body])));
    expect(image).toMatchObject({ ...origin, model: "rgba8888", pixels: Uint32Array.of(0x010203ff) });
  });

  it("is refused when it is nested too deeply to be written again", () => {
    const deep = `{"meta":${"[".repeat(100_000)}${"]".repeat(100_000)}}`;
    expect(() => importPng(withText("tEXt", `kt-forensics\0${deep}`))).toThrow("nested too deeply");
  });

  it("gives the palette back to a PNG that an editor saved without one", () => {
    const chunk = decodePng(exportPng(indexed(Uint8Array.of(0), ramp(3)))).text["kt-forensics"];
    const { image } = importPng(withText("tEXt", `kt-forensics\0${chunk}`));
    expect(image.palette).toEqual(paletteFromColors([0x010203ff, ...ramp(3).slice(1)]));
    expect([...image.pixels]).toEqual([0]);
  });

  it.each([
    ['{"version":2}', "has version 2, which needs a newer kt-forensics"],
    ['{"version":1}', "is wrong at model"],
    ["{", "is not JSON"],
  ])("is refused as %s", (json, reason) => {
    const png = withText("tEXt", `kt-forensics\0${json}`);
    expect(() => importPng(png)).toThrow(`text chunk at byte 33 ${reason}`);
    expect(importPng(png, { metadata: false }).image.width).toBe(1);
  });
});
