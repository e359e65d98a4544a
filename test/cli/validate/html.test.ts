import { join } from "node:path";
import { expect, it } from "vitest";
import { decode, encode } from "../../../src/index.js";
import { describeInBrowser, pageOpener } from "../../support/browser.js";
import { CUT, SOUND, WARNED, workspace } from "./support.js";

const open = pageOpener();
const MARKUP = "<img src=x onerror=alert(1)>";

function report(files) {
  const { cwd, validate } = workspace(files);
  validate(["in", "--report", "r.html"]);
  return join(cwd, "r.html");
}

const visiblePaths = (page) => page.locator("#rows tr:visible .path").allTextContents();

describeInBrowser("the HTML report", () => {
  it("sorts, filters, and groups the files that hold one picture", async () => {
    const twin = encode(decode(SOUND).images[0], "pms8");
    const page = await open(report({ a: SOUND, b: CUT, c: twin, [MARKUP]: WARNED }));
    expect(await visiblePaths(page)).toEqual([`in/${MARKUP}`, "in/a", "in/b", "in/c"]);
    expect(await page.locator("#rows img").evaluateAll((all) => all.map((img) => img.naturalWidth))).toEqual([
      8, 64, 64, 64,
    ]);

    await page.click("[data-sort=rank] button");
    expect((await visiblePaths(page)).slice(0, 2)).toEqual(["in/b", `in/${MARKUP}`]);
    await page.fill("[name=text]", "MISSING rows");
    expect(await visiblePaths(page)).toEqual(["in/b"]);
    await page.click("[data-filter=format][data-value=pms8]");
    expect(await visiblePaths(page)).toEqual(["in/c"]);
    await page.click("#groups a");
    expect(await visiblePaths(page)).toEqual(["in/a", "in/c"]);
    expect(await page.locator("#groups img").count()).toBe(1);
  });

  it("shows a long list page by page, but prints all of it, and needs no script", async () => {
    const path = report(Object.fromEntries(Array.from({ length: 320 }, (_, at) => [at, WARNED])));
    const page = await open(path);
    expect(await visiblePaths(page)).toHaveLength(300);
    await page.emulateMedia({ media: "print" });
    expect(await visiblePaths(page)).toHaveLength(320);
    await page.emulateMedia({ media: "screen" });
    await page.click("#more");
    expect(await visiblePaths(page)).toHaveLength(320);
    expect(await visiblePaths(await open(path, { javaScriptEnabled: false }))).toHaveLength(320);
  });
});
