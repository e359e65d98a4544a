// The viewer on large files, beside a small one. Needs Chromium and a built dist/viewer.html.
import type { Browser, Page } from "playwright-core";
import { lighthouse, lighthouse565 } from "../corpus/recipes/pictures.js";
import { MILLENNIUM } from "../corpus/recipes/pms.recipes.js";
import { findChromium, launchChromium } from "../scripts/chromium.js";
import { openViewer } from "../scripts/open-viewer.js";
import { asciiBytes } from "../src/core/bytes.js";
import type { Image } from "../src/core/image.js";
import { writeAld } from "../src/formats/ald/write.js";
import { encode } from "../src/formats/encode/encode.js";

const FRAMES = 60;
const CLICKS = 10;
const PIXELS_A_FRAME = 60;

function archive(count: number): Uint8Array {
  const data = encode(lighthouse(640, 480), "pms8");
  const numbers = Array.from({ length: count }, (_, at) => at + 1);
  return writeAld({
    volume: 1,
    links: numbers.map((position) => ({ volume: 1, position })),
    files: numbers.map((number) => ({ name: asciiBytes(`cg${number}.pms`), timestamp: MILLENNIUM, data })),
  });
}

function photographLike(width: number, height: number, colors: number): Image {
  const pixels = new Uint32Array(width * height).map((_, pixel) => (((pixel * 7919) % colors) << 8) | 0xff);
  return { width, height, pixels, model: "rgba8888" };
}

const CASES: { title: string; make(): Uint8Array }[] = [
  { title: "PMS8, 96x72", make: () => encode(lighthouse(96, 72), "pms8") },
  { title: "PMS16, 1920x1080", make: () => encode(lighthouse565(1920, 1080), "pms16") },
  { title: "PMAP, 1920x1080, 16 colours", make: () => encode(lighthouse(1920, 1080), "pmap") },
  { title: "PMAP, 1920x1080, 200,000 colours", make: () => encode(photographLike(1920, 1080, 200_000), "pmap") },
  { title: "ALD, 2,000 pictures of 640x480", make: () => archive(2000) },
];

const scroll = (page: Page, selector: string): Promise<void> =>
  page.locator(selector).evaluate(
    async (list, { frames, step }) => {
      for (let frame = 0; frame < frames; frame++) {
        // A very long list takes the wheel itself; a short one leaves it to the browser.
        const direction = frame % 20 < 10 ? 1 : -1;
        const wheel = new WheelEvent("wheel", { deltaY: step * direction, cancelable: true });
        if (list.dispatchEvent(wheel)) list.scrollTop += step * direction;
        await new Promise(requestAnimationFrame);
      }
    },
    { frames: FRAMES, step: PIXELS_A_FRAME },
  );

async function clickPixels(page: Page): Promise<void> {
  const { x, y, width, height } = (await page.locator("#decoded .view canvas").boundingBox())!;
  for (let click = 0; click < CLICKS; click++) {
    await page.mouse.click(x + width / 2 + click * 9, y + height / 2 + click * 7);
    await page.evaluate(() => new Promise(requestAnimationFrame));
  }
}

/** Milliseconds to open, for a click, and for a frame of scrolling the bytes and the fields. */
async function measure(browser: Browser, bytes: Uint8Array): Promise<number[]> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  page.setDefaultTimeout(300_000);
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const busy = async (): Promise<number> =>
    (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")!.value * 1000;
  const timed = async (work: () => Promise<void>, steps: number): Promise<number> => {
    const before = await busy();
    await work();
    return ((await busy()) - before) / steps;
  };
  await openViewer(page, { name: "bench", bytes });
  const opening = await busy();
  if (await page.locator("#card-0").count()) await page.click("#card-0");
  const click = await timed(() => clickPixels(page), CLICKS);
  const hexFrame = await timed(() => scroll(page, ".hex-rows"), FRAMES);
  const treeFrame = await timed(() => scroll(page, ".tree"), FRAMES);
  await page.close();
  return [opening, click, hexFrame, treeFrame];
}

async function main(): Promise<void> {
  const browser = await launchChromium();
  console.log(`CPU time of the page's main thread in Chromium ${browser.version()}, at 1280x800 without a GPU.`);
  console.log("In brackets: times the first row. A frame at 60 Hz has 16.7 ms.\n");
  console.log("| file | size | open | click a pixel | scroll bytes, a frame | scroll fields, a frame |");
  console.log("|---|--:|--:|--:|--:|--:|");
  let baseline: number[] | undefined;
  try {
    for (const { title, make } of CASES) {
      const bytes = make();
      const times = await measure(browser, bytes);
      baseline ??= times;
      const cells = times.map((ms, at) => `${ms.toFixed(ms < 20 ? 1 : 0)} ms (${(ms / baseline![at]!).toFixed(1)})`);
      console.log(`| ${title} | ${Number((bytes.length / 1e6).toPrecision(2))} MB | ${cells.join(" | ")} |`);
    }
  } finally {
    await browser.close();
  }
}

if (findChromium()) await main();
else console.log("Skipped: no Chromium on PATH or in KT_CHROMIUM.");
