import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { viewerPage } from "../../../src/report/viewer-page.js";
import { pageOpener } from "../../support/browser.js";
import { corpusFile, root, scratchFolder } from "../../support/project.js";

export const EMPTY_PAGE = join(root, "dist", "viewer.html");

export const sample = (path) => ({ name: basename(path), bytes: corpusFile(path) });

export const eventually = (read) => expect.poll(read, { timeout: 20_000, interval: 20 });

/** The page as a user works it. */
class Viewer {
  constructor(readonly page) {}

  text = (selector) =>
    this.page
      .locator(selector)
      .allInnerTexts()
      .then((texts) => texts.join("\n"));
  chosenRow = () => this.text('#fields [aria-selected="true"]');
  details = () => this.text("#details .facts");
  litBytes = () =>
    this.page.$$eval('#bytes [aria-selected="true"]', (cells) => cells.map((cell) => Number(cell.dataset.offset)));
  cursor = () => this.page.locator("#bytes .digits .cursor").getAttribute("data-offset").then(Number);
  button = (name) => this.page.getByRole("button", { name, exact: true });

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async goTo(text) {
    await this.page.fill("#go-to", String(text));
    await this.page.press("#go-to", "Enter");
  }

  /** The middle of a pixel, on its canvas. */
  async placeOf(x, y, figure = "#decoded") {
    const { zoom, origin } = await this.page
      .locator(`${figure} .view canvas`)
      .evaluate(({ dataset }) => ({ ...dataset }));
    const [left, top] = origin.split(",").map(Number);
    return { x: Math.floor(left + (x + 0.5) * zoom), y: Math.floor(top + (y + 0.5) * zoom) };
  }

  async clickPixel(x, y) {
    await this.page.click("#decoded .view canvas", { position: await this.placeOf(x, y) });
  }

  /** What the screen shows for a pixel, as 0xRRGGBBAA. */
  async colorAt(x, y, figure = "#decoded") {
    const read = (canvas, at) =>
      new DataView(canvas.getContext("2d").getImageData(at.x, at.y, 1, 1).data.buffer).getUint32(0);
    return this.page.locator(`${figure} .view canvas`).evaluate(read, await this.placeOf(x, y, figure));
  }

  async drop({ name, bytes }) {
    const dataTransfer = await this.page.evaluateHandle(
      ([fileName, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(content)], fileName));
        return transfer;
      },
      [name, [...bytes]],
    );
    await this.page.dispatchEvent("main", "drop", { dataTransfer });
    await eventually(() => this.text("h1")).toBe(name);
  }
}

/** Call once in a test file. Gives a function that opens the viewer on a file, or a ready page by its path. */
export function viewerOpener() {
  const open = pageOpener();
  return async (content, options) => {
    const path = typeof content === "string" ? content : join(scratchFolder(), "page.html");
    if (path !== content) writeFileSync(path, viewerPage(content, pathToFileURL(EMPTY_PAGE)));
    const page = await open(path, options);
    await page.waitForSelector("main");
    return new Viewer(page);
  };
}
