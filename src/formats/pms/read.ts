import type { Parsed } from "../../core/kaitai/parse.js";
import { annotate, findNode, type Node } from "../../core/node.js";
import { labelColors } from "../../core/palette.js";
import type { ReadContext } from "../../core/read-context.js";
import { plural } from "../../core/wording.js";
import { type AlicesoftPms, AlicesoftPmsSpec } from "../../generated/specs/alicesoft_pms.js";
import { AlicesoftPmsSystem2Spec } from "../../generated/specs/alicesoft_pms_system2.js";
import type { Depth } from "./commands.js";
import { formatFileTime } from "./file-time.js";
import { pmsFindings } from "./findings.js";
import { decodeGameText } from "./game-text.js";
import { checkHeader, hasSignature } from "./header.js";
import { paletteOf, readPicture } from "./picture.js";
import { contentOf, type Section } from "./sections.js";
import { system2Header } from "./system2.js";

const LONGEST_COMMENT_SHOWN = 4096;

/** A spec cannot know where a stream ends, so its node is given the length that decoding found. */
function labelSections(tree: Node, bytes: Uint8Array, sections: readonly Section[]): void {
  for (const section of sections) {
    const { name, length, isCut, unpacked } = section;
    annotate(tree, name, isCut ? { length, broken: true } : { length });
    if (unpacked) annotate(tree, name, { value: plural(unpacked.made, "pixel") });
    if (name === "palette") labelColors(findNode(tree, "palette.colors"), paletteOf(bytes, section));
    if (name === "comment") {
      const text = contentOf(bytes, section).subarray(0, Math.min(isCut ? length : length - 1, LONGEST_COMMENT_SHOWN));
      annotate(tree, name, { value: decodeGameText(text).text });
    }
  }
}

function standardTree(parsed: Parsed<AlicesoftPms>): Node {
  const tree = parsed.tree();
  if (parsed.complete && parsed.value.timestamp) {
    annotate(tree, "timestamp", { value: formatFileTime(parsed.value.timestamp) ?? "not set" });
  }
  return tree;
}

export function readPms(bytes: Uint8Array, depth: Depth, context: ReadContext): Node | undefined {
  let header = depth === 8 && !hasSignature(bytes) ? system2Header(bytes, context.base) : undefined;
  let tree: Node | undefined;
  if (header) {
    if (context.wantsTree) tree = context.parse(AlicesoftPmsSystem2Spec, "alicesoft_pms_system2").tree();
  } else {
    const parsed = context.parse(AlicesoftPmsSpec, "alicesoft_pms");
    if (context.wantsTree) tree = standardTree(parsed);
    if (parsed.complete) header = checkHeader(parsed, depth, context);
    else {
      const message = `the data ends after ${plural(bytes.length, "byte")}, inside ${parsed.brokenField().name}; all pixels are missing`;
      context.report(pmsFindings.headerTruncated, context.end, message);
    }
  }
  const sections = header && readPicture(bytes, header, context);
  if (tree && sections) labelSections(tree, bytes, sections);
  if (tree) tree.length = bytes.length;
  return tree;
}
