import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, onTestFinished } from "vitest";
import { findChromium, launchChromium } from "../../scripts/chromium.js";

/** Skipped where there is no Chromium. With KT_REQUIRE_BROWSER=1 the tests run anyway, and so fail. */
export const describeInBrowser = describe.skipIf(!findChromium() && process.env.KT_REQUIRE_BROWSER !== "1");

/**
 * Call once in a test file. Gives a function that opens an HTML file in a browser shared by that file's tests.
 * A test fails if its page throws, logs an error (as a breach of its security policy does) or makes a request.
 */
export function pageOpener() {
  let launched;
  afterAll(async () => (await launched?.catch(() => undefined))?.close());
  return async (path, options = {}) => {
    launched ??= launchChromium();
    const page = await (await launched).newPage({ viewport: { width: 1280, height: 800 }, ...options });
    const address = pathToFileURL(path).href;
    const problems = [];
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("request", (request) => {
      if (request.url() !== address && !/^(blob|data):/.test(request.url())) problems.push(request.url());
    });
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(address);
    return page;
  };
}
