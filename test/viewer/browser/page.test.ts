import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { indexedPicture, lighthouse, RAINBOW } from "../../../corpus/recipes/pictures.js";
import { spliced } from "../../../corpus/recipes/recipe.js";
import { toColors } from "../../../src/core/rgba.js";
import { encode } from "../../../src/formats/encode/encode.js";
import { importPng } from "../../../src/formats/png-image/index.js";
import { decode } from "../../../src/formats/read.js";
import { repair } from "../../../src/recover/repair/index.js";
import { describeInBrowser } from "../../support/browser.js";
import { run, scratchFolder } from "../../support/project.js";
import { archiveOf, copiedRow, range } from "../samples.js";
import { EMPTY_PAGE, eventually, sample, viewerOpener } from "./viewer.js";

const open = viewerOpener();
const MARKUP = '</script><!--<img src=x onerror="alert(1)">$&';

async function saved(viewer, button) {
  const [download] = await Promise.all([viewer.page.waitForEvent("download"), button.click()]);
  return { name: download.suggestedFilename(), bytes: new Uint8Array(readFileSync(await download.path())) };
}

describeInBrowser("the viewer page", () => {
  it("starts empty, and inspects dropped and chosen files, also ones that are no picture", async () => {
    const viewer = await open(EMPTY_PAGE);
    expect(await viewer.text("main")).toContain("Drop a file here");
    await viewer.drop(sample("pkm/flag.pkm"));
    expect(await viewer.text(".top")).toMatch(/valid\s+GrafX2 PKM/);
    await viewer.drop({ name: "empty", bytes: [] });
    expect(await viewer.text("#findings")).toContain("the file is empty");
    await viewer.page.setInputFiles("input[type=file]", { name: "a", mimeType: "", buffer: Buffer.from("hello") });
    await eventually(() => viewer.text("#findings")).toContain("matches no supported format");
    await viewer.page.getByLabel("Read as").selectOption("pkm");
    await eventually(() => viewer.text("#findings")).toContain("pkm.header.signature");
  });

  it("shows markup in a comment and a name as text", async () => {
    const meta = { byteMarker: 254, wordMarker: 255, fields: [{ comment: MARKUP }], trailer: "" };
    const viewer = await open({ name: MARKUP, bytes: encode({ ...lighthouse(8, 8), format: "pkm", meta }, "pkm") });
    await viewer.goTo(784);
    expect(await viewer.text("h1")).toBe(MARKUP);
    expect(await viewer.chosenRow()).toContain(MARKUP);
    expect(await viewer.details()).toContain(MARKUP);
    expect(await viewer.page.locator("img").count()).toBe(0);
  });

  it("is written by kt-inspect, with the options that it was given", async () => {
    const path = join(scratchFolder(), "out.html");
    expect(run("kt-inspect", ["corpus/garmin/rgb222.mcb", "--color-mode", "chronos", "--html", path]).status).toBe(0);
    const viewer = await open(path);
    expect(await viewer.text("#decoded figcaption")).toContain("chronos");
  });

  it("has a policy that stops any other script and any request", async () => {
    const { page } = await open(EMPTY_PAGE);
    page.removeAllListeners("console");
    const outcome = await page.evaluate(async () => {
      document.body.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
      return [
        window.ran,
        await fetch("data:,").then(
          () => "fetched",
          () => "refused",
        ),
      ];
    });
    expect(outcome).toEqual([undefined, "refused"]);
  });

  it("works by keyboard alone", async () => {
    const bytes = copiedRow();
    const stream = decode(bytes).images[0].streams[0].offset;
    const viewer = await open({ name: "row.pms", bytes });
    await viewer.press("p", "Home", "ArrowRight", "ArrowDown");
    expect(await viewer.details()).toMatch(/Pixel 1,1[\s\S]*copies\s+pixel 1,0/);
    await viewer.press("f", "ArrowUp");
    expect(await viewer.litBytes()).toEqual(range(stream, 8));
    await viewer.press("ArrowLeft", "ArrowLeft");
    expect(await viewer.text('#fields [aria-selected="true"][aria-expanded="false"]')).toContain("pixel_data");
    await viewer.press("b", "ArrowRight", "Shift+ArrowRight", "Shift+ArrowRight");
    expect(await viewer.details()).toContain("Lit 3 pixels");
    await viewer.press("ControlOrMeta+c", "/", "ControlOrMeta+v");
    expect(await viewer.page.inputValue("#find")).toBe("02 03 04");
    await viewer.press("Escape", "c", "Home", "ArrowDown");
    expect(await viewer.details()).toContain("Index 1 2 pixels");
    await viewer.press("o");
    expect(await viewer.text(".legend")).toContain("copy above 50.0%");
    await viewer.press("/", "P", "M", "Enter");
    expect(await viewer.litBytes()).toEqual([0, 1]);
    await viewer.press("Escape", "p", "-");
    expect(await viewer.text(".view-footer")).toContain("16×");
    await viewer.press("?");
    expect(await viewer.text("dialog[open]")).toContain("Clear the selection");
  });

  it("shows the repair beside the plain decoding, and saves it", async () => {
    const healthy = encode(lighthouse(48, 36), "pmap");
    const bytes = spliced(healthy, 5000, 400);
    const expected = repair(bytes);
    const viewer = await open({ name: "hole.pmap", bytes });
    await eventually(() => viewer.text("#repaired .legend")).toContain("filled");
    expect(await viewer.text("#decoded .legend")).toContain("missing");
    const [{ image, mask }] = expected.images;
    const guess = mask.indexOf(2);
    const shown = () => viewer.colorAt(guess % 48, Math.floor(guess / 48), "#repaired");
    expect(await shown()).not.toBe(toColors(image)[guess]);
    await viewer.button("Mark guesses").click();
    expect(await shown()).toBe(toColors(image)[guess]);

    expect(await saved(viewer, viewer.button("Save repaired file"))).toEqual({
      name: "hole.repaired.pmap",
      bytes: expected.bytes,
    });
    const png = await saved(viewer, viewer.button("Save PNG").last());
    expect([png.name, toColors(importPng(png.bytes).image)]).toEqual(["hole.repaired.png", toColors(image)]);
    await viewer.button("Inspect").click();
    await eventually(() => viewer.text(".verdict")).toContain("valid");
  });

  it("shows the repair of a picture in an archive, and follows the wheel, a drag and the strip", async () => {
    const healthy = encode(lighthouse(96, 72), "pms8");
    const bytes = archiveOf([copiedRow(), spliced(healthy, 1700, 45)]);
    const viewer = await open({ name: "hole.ald", bytes });
    const { mouse } = viewer.page;
    await viewer.page.click("#card-1");
    await eventually(() => viewer.text("#repaired")).toMatch(/96×72[\s\S]*moved/);

    await viewer.page.hover("#decoded .view canvas");
    await mouse.wheel(0, -600);
    await eventually(() => viewer.text("#repaired .view-footer")).toContain("12×");
    const before = await viewer.placeOf(48, 36);
    const { x, y } = await viewer.page.locator("#decoded .view canvas").boundingBox();
    await mouse.move(x + 100, y + 100);
    await mouse.down();
    await mouse.move(x + 130, y + 120);
    await mouse.up();
    expect(await viewer.placeOf(48, 36)).toEqual({ x: before.x + 30, y: before.y + 20 });
    expect(await viewer.details()).not.toContain("Pixel");

    await viewer.page.click(".strip");
    expect(await viewer.cursor()).toBeCloseTo(bytes.length / 2, -1);
  });

  it("opens an archive as a gallery, of which only the visible part exists", async () => {
    const pictures = range(0, 300).map((at) =>
      encode(
        indexedPicture(4, 4, RAINBOW, () => at % 256),
        "pms8",
      ),
    );
    const viewer = await open({ name: "many.ald", bytes: archiveOf(pictures) });
    expect(await viewer.page.locator(".cards canvas").count()).toBeLessThan(50);
    await viewer.press("p", "End", "Enter");
    expect(await viewer.text("#picture")).toMatch(/300 \/ 300[\s\S]*cg299.pms/);
    await viewer.press("[");
    expect(await viewer.colorAt(1, 1)).toBe(RAINBOW[298 % 256]);
    await viewer.press("a");
    await viewer.page.getByLabel("Filter by name").fill("cg17.");
    expect(await viewer.text(".cards .name")).toBe("cg17.pms");
  });

  it("shows a ready tree without a picture, and scrolls through more rows than an element can hold", async () => {
    const size = 8_000_000;
    const children = [
      { name: "body", offset: 0, length: size - 1 },
      { name: "end", offset: size - 1, length: 1, doc: "The last byte." },
    ];
    const inspected = {
      format: "own",
      verdict: "valid",
      findings: [],
      tree: { name: "own", offset: 0, length: size, children },
    };
    const viewer = await open({ name: "own.bin", bytes: new Uint8Array(size), inspected });
    expect(await viewer.page.locator("#picture").count()).toBe(0);
    const firstRow = async () => Number.parseInt(await viewer.text("#bytes [role=rowheader]"), 16) / 16;
    await viewer.page.hover("#byte-0");
    await viewer.page.mouse.wheel(0, 400);
    await eventually(firstRow).toBe(17);
    await viewer.page.locator(".hex-rows").evaluate((list) => list.scrollTo(0, list.scrollHeight));
    await viewer.page.click(`#byte-${size - 1}`);
    expect(await viewer.details()).toContain("The last byte.");
  });

  it("fits a phone, follows a tap, and has a dark theme", async () => {
    const phone = { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true, colorScheme: "dark" };
    const viewer = await open(sample("pms/lighthouse.pms"), phone);
    await viewer.page.tap("#decoded .view canvas", { position: await viewer.placeOf(30, 30) });
    expect(await viewer.chosenRow()).toContain("copy above");
    expect(await viewer.litBytes()).toHaveLength(2);
    expect(await viewer.page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const red = () => viewer.page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await red()).toBeLessThan(40);
    await viewer.button("Theme").tap();
    expect(await red()).toBeGreaterThan(200);
  });
});
