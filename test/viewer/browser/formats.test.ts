import { expect, it } from "vitest";
import { pathAt } from "../../../src/core/node.js";
import { toColors } from "../../../src/core/rgba.js";
import { checkWithTree } from "../../../src/formats/check.js";
import { formats } from "../../../src/formats/registry.js";
import { describeInBrowser } from "../../support/browser.js";
import { range, samplePaths } from "../samples.js";
import { eventually, sample, viewerOpener } from "./viewer.js";

const open = viewerOpener();

const samples = samplePaths.map((path) => {
  const content = sample(path);
  return { content, ...checkWithTree(content.bytes, { fileName: path, packets: true }) };
});

/** Small enough that each pixel is several on the screen. */
const isClickable = (image) => image?.packets?.length > 4 && image.width <= 100 && image.height <= 72;

describeInBrowser.each(formats.map(({ id }) => id))("the viewer on %s", (id) => {
  it("links a clicked pixel to its bytes, a clicked byte to its pixels, and a finding to both", async () => {
    const own = samples.filter(({ format }) => format === id);
    const healthy = own.find(({ verdict, images }) => verdict === "valid" && isClickable(images[0]));
    const viewer = await open(healthy.content);
    if (healthy.entries.length > 0 && (await viewer.text("#picture-title")) === "GALLERY")
      await viewer.page.click("#card-0");
    await viewer.button("Grid").click();

    const [image] = healthy.images;
    const colors = toColors(image);
    const placeOf = (pixel) => [pixel % image.width, Math.floor(pixel / image.width)];
    const opaque = [...image.packets].filter(
      ({ plane, first, count }) => plane === 0 && count > 0 && (colors[first] & 255) === 255,
    );
    const [one, other] = [opaque[opaque.length >> 2], opaque[(opaque.length * 3) >> 2]];
    const isLit = async ({ first }) => (await viewer.colorAt(...placeOf(first))) === colors[first];

    await viewer.clickPixel(...placeOf(one.first));
    expect(await viewer.details()).toContain(`Pixel ${placeOf(one.first)}`);
    expect(await viewer.litBytes()).toEqual(expect.arrayContaining(range(one.offset, one.length)));
    expect(await viewer.chosenRow()).toContain(one.kind.name);
    expect([await isLit(one), await isLit(other)]).toEqual([true, false]);

    await viewer.goTo(other.offset - 1);
    await viewer.press("Escape", "Escape");
    expect(await viewer.litBytes()).toEqual([]);
    await viewer.page.click(`#byte-${other.offset}`);
    expect([await isLit(one), await isLit(other)]).toEqual([false, true]);
    const { doc } = pathAt(healthy.tree, other.offset).findLast((node) => node.doc);
    expect(await viewer.details()).toContain(doc.trim().split(/\s+/).slice(0, 5).join(" "));

    const damaged = own.filter(({ verdict }) => verdict === "damaged");
    const firstError = ({ findings }) => findings.find(({ severity }) => severity === "error");
    const faulty = damaged.find((file) => firstError(file).pixels) ?? damaged[0];
    const finding = firstError(faulty);
    await viewer.drop(faulty.content);
    expect(await viewer.text(".verdict")).toContain("damaged");
    await viewer.page.click("#finding-0");
    await eventually(viewer.cursor).toBe(Math.min(finding.offset, faulty.content.bytes.length - 1));
    expect(await viewer.details()).toContain(finding.message);
    if (finding.pixels)
      expect(await viewer.details()).toContain(`Lit ${finding.pixels.count.toLocaleString("en")} pixel`);
  });
});
