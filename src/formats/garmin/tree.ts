import { annotate, endOf, findNode, type Node } from "../../core/node.js";
import { labelColors } from "../../core/palette.js";
import { hex, plural } from "../../core/wording.js";
import type { Body } from "./body.js";
import type { Header } from "./header.js";
import { hasAlphaMap, isArgb, isCompressed } from "./layout.js";

export function labelHeader(tree: Node, header: Header): void {
  const names = [hasAlphaMap(header) && "alpha map", isCompressed(header) && "LZW", isArgb(header) && "ARGB"];
  annotate(tree, "flags", { meaning: `${hex(header.flags, 4)}: ${names.filter(Boolean).join(", ") || "raw rows"}` });
  annotate(tree, "padded_width", { meaning: header.paddedWidth === undefined ? "not used" : "API 1 header" });
  annotate(tree, "transform_map", { value: plural(header.mapEntries, "entry", "entries") });
  annotate(tree, "rows", { value: plural(header.height, "row") });
}

export const labelMap = (tree: Node, palette: Uint8Array): void =>
  labelColors(findNode(tree, "transform_map.entries"), palette);

/** The spec lets the codes run to the end of the data; only expanding them shows where they stop. */
export function fitStream(tree: Node, { streams: [codes, rawAlpha], bytes, fault, end }: Body): void {
  tree.length = end;
  const lzw = findNode(tree, "lzw");
  if (!lzw) return;
  const streamEnd = codes ? endOf(codes) : tree.offset + end;
  lzw.children = lzw.children?.filter(({ offset }) => offset <= streamEnd);
  for (const node of [lzw, ...(lzw.children ?? [])]) node.length = Math.min(node.length, streamEnd - node.offset);
  annotate(lzw, "codes", { value: `${plural(bytes.length - (rawAlpha?.length ?? 0), "byte")} expanded` });
  if (fault && codes && !rawAlpha && fault.span.offset >= codes.offset) annotate(lzw, "codes", { broken: true });
  if (rawAlpha) tree.children?.push({ name: "alpha_map", ...rawAlpha, doc: "The alpha map, raw after the stream." });
}
