import type { Entry } from "../../core/format.js";
import type { DecodedImage } from "../../core/image.js";
import type { Node } from "../../core/node.js";
import type { Inspected } from "../../formats/read.js";
import type { Colors } from "../../system/terminal.js";

/** The part of a file that is shown: all of it, or what `--select` names. */
export interface Selection {
  node: Node;
  /** Dotted; empty for the whole file. */
  path: string;
  images: DecodedImage[];
  entries: Entry[];
}

export interface Inspection {
  path: string;
  bytes: Uint8Array;
  /** The format's name for people. */
  title: string;
  result: Inspected;
  selection: Selection;
}

export interface Screen {
  colors: Colors;
  columns: number;
}
