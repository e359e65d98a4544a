import type { DecodedImage } from "../../core/image.js";
import { printable } from "../../core/printable.js";
import { colorLines } from "../colors.js";
import { byteLines } from "./byte-query.js";
import { fieldTable } from "./field-table.js";
import { foldTree } from "./fold.js";
import { hexDump } from "./hex-dump.js";
import type { Inspection, Screen } from "./inspection.js";
import { packetList } from "./packet-list.js";
import { pixelLines } from "./pixel-query.js";
import { previewLines } from "./preview.js";
import { entryTable, findingLines, summaryLines, verdictLine } from "./summary.js";
import { type Views, wantsColors } from "./views.js";

type Block = Iterable<string>;

function forEachPicture(
  { selection: { images } }: Inspection,
  screen: Screen,
  show: (image: DecodedImage) => Block,
): Block[] {
  if (images.length === 0) return [["There is no picture to show."]];
  return images.map(function* (image) {
    if (images.length > 1)
      yield screen.colors.bold(
        `${printable(image.name ?? "picture")} at byte ${image.offset}, ${image.width}x${image.height}`,
      );
    yield* show(image);
  });
}

function specialBlocks(inspection: Inspection, views: Views, screen: Screen): Block[] {
  const { at, pixel, region } = views;
  return [
    // Answered now, so that an impossible question is refused before anything is printed.
    ...(at === undefined ? [] : [[...byteLines(inspection, at, screen)]]),
    ...(pixel ? [[...pixelLines(inspection, pixel, screen)]] : []),
    ...(views.hex ? [hexDump(inspection, views.depth, screen)] : []),
    ...(views.packets ? [packetList(inspection, screen)] : []),
    ...(wantsColors(views)
      ? forEachPicture(inspection, screen, (image) => colorLines(image, { ...screen, region }))
      : []),
    ...(views.preview ? forEachPicture(inspection, screen, (image) => previewLines(image, screen)) : []),
  ];
}

function fieldBlocks(inspection: Inspection, { all = false, depth }: Views, screen: Screen): Block[] {
  const { bytes, result, selection } = inspection;
  if (result.format === null) return [];
  const entries = entryTable(inspection, all, screen);
  const rows = foldTree(
    selection.node,
    depth ?? (all ? Number.POSITIVE_INFINITY : undefined),
    selection.path ? 0 : entries.length,
  );
  const errors = result.findings.filter(({ severity }) => severity === "error");
  function* table(): Block {
    yield* fieldTable(rows, bytes, { ...screen, errors, isVerbose: all || rows.length === 1 });
    if (rows.some(({ isFolded }) => isFolded))
      yield screen.colors.dim("+ is folded: open it with --select NAME, --depth N or --all");
  }
  return [entries, table()];
}

/** A summary, the views that were asked for, the findings, and last the verdict. */
export function* inspectionText(inspection: Inspection, views: Views, screen: Screen): Generator<string> {
  const special = specialBlocks(inspection, views, screen);
  const blocks = special.length > 0 ? special : fieldBlocks(inspection, views, screen);
  yield* summaryLines(inspection, screen);
  for (const block of [...blocks, findingLines(inspection, screen)]) {
    let isFirst = true;
    for (const line of block) {
      if (isFirst) yield "";
      isFirst = false;
      yield line;
    }
  }
  yield* ["", verdictLine(inspection, screen)];
}
