import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { references } from "../../fuzz/reference/index.js";
import { Rejection } from "../../fuzz/reference/picture.js";
import { corpusFile } from "../support/project.js";
import { hasRealFiles, realFiles } from "../support/real-files.js";

const MOST_PIXELS = 100_000;

function hashOf({ colors }) {
  const bytes = Buffer.alloc(colors.length * 4);
  for (const [pixel, color] of colors.entries()) bytes.writeUInt32BE(color, pixel * 4);
  return createHash("sha256").update(bytes).digest("hex");
}

const read = (format, bytes) =>
  references
    .get(format)(bytes, [])
    .filter(({ certain }) => certain)
    .map((member) => member.read());

it.each(["cut-in-run", "long-last-run", "palette-64", "field-overrun", "field-size", "zero-width"])(
  "rejects the PKM %s",
  (name) => {
    expect(() => read("pkm", corpusFile(`pkm/findings/${name}.pkm`))).toThrow(Rejection);
  },
);

describe.skipIf(!hasRealFiles)("agrees with other programs", () => {
  const isSmall = ({ images = [] }) =>
    images.length > 0 && images.every(({ width, height }) => width * height <= MOST_PIXELS);
  const files = realFiles().filter((file) => !file.damaged && references.has(file.format) && isSmall(file));

  it.each([...references.keys()])("on %s", (format) => {
    const own = files.filter((file) => file.format === format);
    expect(own.length).toBeGreaterThan(0);
    for (const { path, images, read: bytesOf } of own) {
      const hashes = references
        .get(format)(bytesOf(), [])
        .filter(({ offset, certain }) => certain || images.some((image) => image.offset === offset))
        .map((member) => hashOf(member.read()));
      for (const { rgbaSha256 } of images) if (rgbaSha256) expect(hashes, path).toContain(rgbaSha256);
    }
  });
});
