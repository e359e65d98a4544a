import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { UsageError } from "../../src/core/errors.js";
import { pkm } from "../../src/formats/pkm/index.js";
import { viewerPage } from "../../src/report/viewer-page.js";
import { root } from "../support/project.js";

const emptyPage = pathToFileURL(`${root}/dist/viewer.html`);
const blockOf = (page, id) => new RegExp(`id="${id}">([^<]*)</script>`).exec(page)[1];

it("carries a file, its name and its read options, with nothing that could end their elements", () => {
  const name = "</script><!-- $& $`";
  const bytes = Uint8Array.of(9, 1, 2, 3, 9).subarray(1, 4);
  const page = viewerPage({ name, bytes, options: { format: pkm, maxPixels: 5, packets: true } }, emptyPage);
  expect(JSON.parse(blockOf(page, "file-description"))).toEqual({ name, options: { format: "pkm", maxPixels: 5 } });
  expect([...gunzipSync(Buffer.from(blockOf(page, "file-content"), "base64"))]).toEqual([1, 2, 3]);
});

it("refuses a file too large for a page, and says what to do", () => {
  const embed = () => viewerPage({ name: "disk", bytes: new Uint8Array(257 * 2 ** 20) }, emptyPage);
  expect(embed).toThrow(UsageError);
  expect(embed).toThrow(/viewer\.html and drop the file on it/);
});
