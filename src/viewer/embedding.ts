import type { Finding, Verdict } from "../core/finding.js";
import type { FormatId } from "../core/format.js";
import type { Node } from "../core/node.js";

/** How a file is read; plain data, so that it can travel in a page and to a worker. */
export interface ReadSettings {
  format?: FormatId;
  colorMode?: string;
  maxPixels?: number;
  maxFindings?: number;
}

/** The result for a format that the page cannot parse itself, such as a user's own .ksy. */
export interface ReadyResult {
  format: FormatId | null;
  verdict: Verdict;
  findings: Finding[];
  tree: Node;
}

export interface FileDescription {
  name: string;
  options: ReadSettings;
  inspected?: ReadyResult;
}

export interface FileSource extends FileDescription {
  bytes: Uint8Array;
}

/** The ids of the two data blocks: a `FileDescription` as JSON, and the content as gzip in base64. */
export const DESCRIPTION_ID = "file-description";
export const CONTENT_ID = "file-content";

/** Where the data blocks go in the empty page. */
export const FILE_SLOT = '<template id="file-slot"></template>';
