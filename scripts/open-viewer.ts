import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "playwright-core";
import { type PageContent, viewerPage } from "../src/report/viewer-page.js";

const EMPTY_PAGE = new URL("../dist/viewer.html", import.meta.url);

/** Opens the built viewer on a file, from disk as a user would, and waits for its panes. */
export async function openViewer(page: Page, content: PageContent): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "kt-viewer-"));
  try {
    const path = join(folder, "page.html");
    writeFileSync(path, viewerPage(content, EMPTY_PAGE));
    await page.goto(pathToFileURL(path).href);
    await page.waitForSelector("#bytes");
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
