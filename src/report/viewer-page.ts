import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { UsageError } from "../core/errors.js";
import type { DecodeOptions } from "../core/options.js";
import { CONTENT_ID, DESCRIPTION_ID, FILE_SLOT, type FileDescription, type ReadyResult } from "../viewer/embedding.js";

/** In base64 this stays below the longest string that Node and browsers can hold. */
const LARGEST_EMBEDDED_MIB = 256;

export interface PageContent {
  name: string;
  bytes: Uint8Array;
  options?: DecodeOptions;
  /** For a format that the page cannot parse. It then shows this tree, and no picture. */
  inspected?: ReadyResult;
}

function describe({ name, options = {}, inspected }: PageContent): FileDescription {
  const { colorMode, maxPixels, maxFindings } = options;
  const format = typeof options.format === "object" ? options.format.id : options.format;
  const description: FileDescription = { name, options: { format, colorMode, maxPixels, maxFindings } };
  if (!inspected) return description;
  const { verdict, findings, tree } = inspected;
  return { ...description, inspected: { format: inspected.format, verdict, findings, tree } };
}

/** With no `<` left, nothing in the text can end its element or open a comment. */
const inertJson = (value: unknown): string => JSON.stringify(value).replaceAll("<", "\\u003c");

/** The viewer with a file inside. The empty page lies beside the built commands. */
export function viewerPage(content: PageContent, emptyPage = new URL("./viewer.html", import.meta.url)): string {
  if (content.bytes.length > LARGEST_EMBEDDED_MIB * 2 ** 20) {
    throw new UsageError(
      `a page holds a file of at most ${LARGEST_EMBEDDED_MIB} MiB; open ${emptyPage.href} and drop the file on it`,
    );
  }
  const base64 = gzipSync(content.bytes, { level: 1 }).toString("base64");
  const blocks =
    `<script type="application/json" id="${DESCRIPTION_ID}">${inertJson(describe(content))}</script>\n` +
    `<script type="application/octet-stream" id="${CONTENT_ID}">${base64}</script>`;
  return readFileSync(emptyPage, "utf8").replace(FILE_SLOT, () => blocks);
}
