import { describe, expect, it } from "vitest";
import { indexedPicture, RAINBOW } from "../../../corpus/recipes/pictures.js";
import { concatBytes, fromHex, toHex } from "../../../src/core/bytes.js";
import { findNode } from "../../../src/core/node.js";
import { decode, encode, inspect, toRgba } from "../../../src/index.js";
import { corpusFile } from "../../support/project.js";

function pkm(width, height, stream, { markers = "01 02", postHeader = "" } = {}) {
  const fields = fromHex(postHeader);
  const size = [width & 255, width >> 8, height & 255, height >> 8];
  return concatBytes([
    fromHex(`50 4B 4D 00 ${markers}`),
    size,
    new Uint8Array(768),
    [fields.length, 0],
    fields,
    fromHex(stream),
  ]);
}

const row = (values) => indexedPicture(values.length, 1, RAINBOW, (x) => values[x]);

function streamOf(image, byteMarker, wordMarker) {
  const meta = { byteMarker, wordMarker, fields: [], trailer: "" };
  return toHex(encode({ ...image, format: "pkm", meta }, "pkm").subarray(780), " ");
}

describe("the format's worked examples", () => {
  it("unpacks literals, a byte run and a word run", () => {
    const { verdict, images } = decode(pkm(309, 1, "04 03 01 05 06 03 02 00 01 2C"));
    expect(verdict).toBe("valid");
    expect([...images[0].pixels]).toEqual([4, 3, 5, 5, 5, 5, 5, 5, 3, ...new Array(300).fill(0)]);
  });

  it("reads the three known fields", () => {
    const comment = toHex(Buffer.from("Picture by X-Man"));
    const { images } = decode(pkm(1, 1, "00", { postHeader: `00 10 ${comment} 01 04 40 01 00 01 02 01 FF` }));
    expect(images[0].meta.fields).toEqual([
      { comment: "Picture by X-Man" },
      { screenWidth: 320, screenHeight: 256 },
      { backColor: 255 },
    ]);
    expect(toRgba(images[0])[3]).toBe(255);
  });

  it("packs lone marker pixels, and splits a run past 65,535", () => {
    expect(streamOf(row([9]), 9, 1)).toBe("09 09 01");
    expect(streamOf(row([9, 9]), 9, 1)).toBe("09 09 02");
    expect(
      streamOf(
        indexedPicture(13127, 5, RAINBOW, () => 0),
        1,
        2,
      ),
    ).toBe("02 00 FF FF 01 00 64");
  });

  it("chooses the rarest indices as markers, never 0 for the byte marker", () => {
    expect([...encode(row([1, 2, 4]), "pkm").subarray(4, 6)]).toEqual([3, 0]);
  });
});

describe("damage", () => {
  it("points at the cut and counts the pixels before it", () => {
    const { findings, images } = decode(pkm(4, 3, "01 07 05 09 01 07"));
    expect(findings).toMatchObject([
      { code: "pkm.stream.truncated", offset: 786, length: 0, pixels: { first: 6, count: 6 } },
    ]);
    expect(findings[0].message).toContain("row 1 from column 2 and row 2 are missing");
    expect(images[0].trustedPixels).toBe(6);
  });

  it("does not allocate a claim that the stream cannot fill", () => {
    const { verdict, images } = decode(pkm(65535, 65535, "02 05 FF FF 07"));
    expect(verdict).toBe("damaged");
    expect(images[0]).toMatchObject({ height: 2, claimedHeight: 65535, trustedPixels: 65536 });
  });

  it("refuses a picture that really expands past the limit", () => {
    expect(decode(pkm(65535, 65535, "02 05 FF FF".repeat(65535)))).toMatchObject({ verdict: "refused", images: [] });
    expect(decode(corpusFile("pkm/flag.pkm"), { maxPixels: 959 }).findings).toMatchObject([{ code: "limit.pixels" }]);
    expect(decode(corpusFile("pkm/flag.pkm"), { maxPixels: 960 }).verdict).toBe("valid");
  });

  it("trusts only the pixels whose colour is in range", () => {
    expect(decode(corpusFile("pkm/findings/palette-64.pkm")).images[0].trustedPixels).toBe(24);
  });
});

it("shows a comment as code page 437", () => {
  expect(findNode(inspect(corpusFile("pkm/lighthouse.pkm")).tree, "post_header.fields.0.comment").value).toBe(
    "Phare à l'été",
  );
});

describe("a stream that makes too many pixels", () => {
  const [width, height] = [40, 20];
  const stripes = (longRow, longStripe) =>
    Array.from({ length: height * 8 }, (_, at) => [1, 3 + (at % 8), at === longRow * 8 + longStripe ? 8 : 5]);
  const read = (runs) => decode(pkm(width, height, toHex(Uint8Array.from(runs.flat()), " ")));

  it("is trusted only down to the row before a slip", () => {
    const { findings, images } = read(stripes(12, 1));
    expect(findings).toMatchObject([{ code: "pkm.stream.overrun", message: expect.stringContaining("near row 11") }]);
    expect(images[0].trustedPixels).toBe(11 * width);
  });

  it("is trusted up to its last run when nothing slips", () => {
    expect(read(stripes(height - 1, 7)).images[0].trustedPixels).toBe(width * height - 5);
  });
});
