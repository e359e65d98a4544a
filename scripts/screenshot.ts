// Remakes the README's picture of the viewer: a PKM that lost some bytes, beside its repair.
import { lighthouse } from "../corpus/recipes/pictures.js";
import { spliced } from "../corpus/recipes/recipe.js";
import { encode } from "../src/formats/encode/encode.js";
import { launchChromium } from "./chromium.js";
import { openViewer } from "./open-viewer.js";

const OUTPUT = "docs/images/viewer.png";

const healthy = encode(lighthouse(104, 76), "pkm");
const bytes = spliced(healthy, Math.floor(healthy.length * 0.66), 120);

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, colorScheme: "dark" });
  await openViewer(page, { name: "lighthouse.pkm", bytes });
  await page.waitForSelector("#repaired");
  await page.fill("#go-to", "30,28");
  await page.press("#go-to", "Enter");
  await page.locator("#go-to").blur();
  await page.screenshot({ path: OUTPUT });
  console.log(`wrote ${OUTPUT}`);
} finally {
  await browser.close();
}
