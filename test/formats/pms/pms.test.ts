import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { lighthouse } from "../../../corpus/recipes/pictures.js";
import { patched, spliced } from "../../../corpus/recipes/recipe.js";
import { concatBytes, fromHex, toHex } from "../../../src/core/bytes.js";
import { findNode } from "../../../src/core/node.js";
import { packPms } from "../../../src/formats/pms/write.js";
import { decode, encode, inspect, toRgba } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";

const u32 = (value) => new Uint8Array(Uint32Array.of(value).buffer);

function pms(depth, width, height, stream, alpha) {
  const pixels = fromHex(stream);
  const second = depth === 8 ? 48 : alpha === undefined ? 0 : 48 + pixels.length;
  const fields = [0, 0, 0, width, height, depth === 8 ? 816 : 48, second, 0, 0].map(u32);
  const palette = new Uint8Array(depth === 8 ? 768 : 0);
  return concatBytes([
    fromHex("504D 0100 3000"),
    [depth, 0, 0, 0, 255, 255],
    ...fields,
    palette,
    pixels,
    fromHex(alpha ?? ""),
  ]);
}

const pixelsOf = (bytes) => [...decode(bytes).images[0].pixels];
const trustOf = (bytes) => decode(bytes).images[0].trust.join("");

describe("the format's worked example", () => {
  const pixels = [0x8410, 0x8411, 0x8412, 0x12f8, 0x8411, 0x8410, 0x8412, 0x12f8];
  const streams = {
    xsys35c: "F9 02 94 00 01 02 F8 F8 12 FA FB FF 00",
    aldexplorer: "F9 02 94 00 01 02 F8 F8 12 F9 02 94 01 00 02 F8 F8 12",
  };

  it.each(Object.entries(streams))("is read and written as %s does", (writer, stream) => {
    const [image] = decode(pms(16, 4, 2, stream)).images;
    expect([...image.pixels]).toEqual(pixels);
    expect(image.writer).toBe(writer);
    expect(toHex(packPms(Uint16Array.from(pixels), 4, writer), " ")).toBe(stream);
  });
});

describe("commands", () => {
  it("reads each 8-bit command with its own count", () => {
    const rows = ["FC 00 01 02", "FD 00 07 F8 FF F9 05", "FE 00 FF 00"];
    expect(pixelsOf(pms(8, 6, 3, rows.join("")))).toEqual([1, 2, 1, 2, 1, 2, 7, 7, 7, 7, 255, 5, 1, 2, 1, 7, 255, 5]);
  });

  it("takes FA in the last column from the row's own first pixel, in row 0 too", () => {
    const bytes = pms(16, 3, 1, "34 12 00 00 FA");
    expect(decode(bytes).findings).toEqual([]);
    expect(pixelsOf(bytes)).toEqual([0x1234, 0, 0x1234]);
  });

  it("applies the alpha plane, and hides the colour under alpha 0", () => {
    const [image] = decode(pms(16, 2, 1, "00 F8 1F 00", "80 00")).images;
    expect([...toRgba(image)]).toEqual([255, 0, 0, 128, 0, 0, 0, 0]);
    expect([...toRgba(image, { keepHidden: true })].slice(4)).toEqual([0, 0, 255, 0]);
  });

  it("shows a Shift-JIS comment and the timestamp", () => {
    expect(findNode(inspect(corpusFile("pms/palette-last.pms")).tree, "comment").value).toBe("灯台 lighthouse");
    expect(findNode(inspect(corpusFile("pms/lighthouse-alpha.pms")).tree, "timestamp").value).toBe(
      "2000-01-01T00:00:00Z",
    );
  });
});

describe("trust", () => {
  it("follows copies out of a faulty row, and no further", () => {
    const bytes = pms(8, 4, 4, "01 02 03 04  FD 01 09  FF 00 05  FD 00 06");
    expect(decode(bytes).findings).toMatchObject([{ code: "pms.stream.row-overrun", offset: 820, length: 3 }]);
    expect(trustOf(bytes)).toBe("0000" + "1111" + "1110" + "0000");
  });

  it("doubts the rest when the stream then ends in the wrong place", () => {
    const bytes = pms(8, 4, 3, "01 02 03 04  FD 01 09  FD 00 06  07");
    expect(decode(bytes).findings).toHaveLength(1);
    expect(trustOf(bytes)).toBe("0000" + "1111" + "1111");
  });

  it("follows copies of pixels that came from above the picture", () => {
    expect(trustOf(pms(8, 4, 2, "01 FF 00  FF 00 02"))).toBe("0111" + "0110");
  });

  it("needs both colour and alpha, and shows missing alpha as opaque", () => {
    const bytes = pms(16, 4, 1, "FD 01 00 F8", "10 20");
    expect(decode(bytes).findings).toMatchObject([{ code: "pms.stream.truncated", offset: bytes.length }]);
    expect(trustOf(bytes)).toBe("0011");
    expect([...decode(bytes).images[0].alpha]).toEqual([16, 32, 255, 255]);
  });
});

describe("one cause, one error", () => {
  it.each(["lighthouse-alpha", "palette-last", "system2"])(
    "gives every cut of %s a single error at the cut",
    (name) => {
      const bytes = corpusFile(`pms/${name}.pms`);
      for (let size = 32; size < bytes.length; size++) {
        const { findings } = decode(bytes.subarray(0, size), { fileName: "a.pms" });
        expect(findings).toMatchObject([
          { severity: "error", offset: size, code: expect.stringContaining("truncated") },
        ]);
      }
    },
  );

  it("does not blame the alpha plane for bytes lost before it", () => {
    const { findings } = decode(spliced(corpusFile("pms/lighthouse-alpha.pms"), 300, 40));
    expect(findings).toHaveLength(1);
    expect(findings[0].offset).toBeGreaterThanOrEqual(290);
  });
});

describe("detection", () => {
  it("takes no run of zeros for a System 2 picture, whatever its name", () => {
    for (const size of [32, 500, 801, 802, 5000])
      expect(decode(new Uint8Array(size), { fileName: "a.pms" }).verdict).toBe("unrecognized");
  });

  it("takes text that starts with PM for a picture only by its name, and never for a valid one", () => {
    const text = Buffer.from("PM me about the meeting. ".repeat(40));
    expect(decode(text).verdict).toBe("unrecognized");
    expect(decode(text, { fileName: "A.PMS" }).verdict).toBe("damaged");
  });

  it("says so when the forced depth is not the file's", () => {
    expect(decode(corpusFile("pms/lighthouse.pms"), { format: "pms16" }).findings).toMatchObject([
      { code: "pms.header.depth" },
    ]);
  });
});

describe("writing", () => {
  it("keeps the writer, position and header after an edit", () => {
    const original = patched(corpusFile("pms/aldexplorer-16.pms"), 16, [77]);
    const [image] = decode(original).images;
    image.pixels[5] ^= 0x0800;
    const [edited] = decode(encode(image, "pms16")).images;
    expect(edited.pixels).toEqual(image.pixels);
    expect([edited.writer, edited.meta]).toEqual(["aldexplorer", image.meta]);
  });

  it("leaves the System 2 header when the picture outgrows its screen", () => {
    const { format, meta } = decode(corpusFile("pms/system2.pms")).images[0];
    const { verdict, images } = decode(encode({ ...lighthouse(700, 4), format, meta }, "pms8"));
    expect([verdict, images[0].width, images[0].meta.x]).toEqual(["valid", 700, 16]);
  });

  /** Tries every command at every length, straight from the format's table. */
  function shortestByExhaustion(pixels, width) {
    const wide = pixels instanceof Uint16Array;
    const [size, least] = wide ? [2, 2] : [1, 3];
    const best = new Array(pixels.length + 1).fill(0);
    for (let at = pixels.length - 1; at >= 0; at--) {
      const repeats = (count, from, distance, mask = 0xffff) =>
        at + from >= distance &&
        pixels
          .slice(at + from, at + count)
          .every((value, step) => ((value ^ pixels[at + from + step - distance]) & mask) === 0);
      const costs = [size + ((pixels[at] & 0xff) >= 0xf8 ? 1 : 0) + best[at + 1]];
      if (wide && ((at % width > 0 && repeats(1, 0, width + 1)) || (width > 1 && repeats(1, 0, width - 1))))
        costs.push(1 + best[at + 1]);
      for (let count = 1; count <= width - (at % width); count++) {
        const rest = best[at + count];
        if (count >= least && (repeats(count, 0, width) || repeats(count, 0, 2 * width))) costs.push(2 + rest);
        if (count > least && repeats(count, 1, 1)) costs.push(2 + size + rest);
        if (count % 2 === 0 && count >= 2 * least && repeats(count, 2, 2)) costs.push(2 + 2 * size + rest);
        if (wide && repeats(count, 1, 1, 0xe61c)) costs.push(3 + count + rest);
      }
      best[at] = Math.min(...costs);
    }
    return best[0];
  }

  it("finds the shortest stream there is", () => {
    const values = fc.array(fc.constantFrom(1, 1, 1, 2, 0xf9, 0x8410), { minLength: 60, maxLength: 60 });
    const property = fc.property(
      values,
      fc.constantFrom(1, 5, 12, 20),
      fc.constantFrom(Uint8Array, Uint16Array),
      (list, width, Pixels) => {
        const pixels = Pixels.from(list);
        expect(packPms(pixels, width, "smallest").length).toBe(shortestByExhaustion(pixels, width));
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
