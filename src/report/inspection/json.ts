import { colorsJson } from "../colors.js";
import { jsonLines } from "../json-lines.js";
import { makeReport } from "../report.js";
import { byteJson } from "./byte-query.js";
import { pruneTree } from "./fold.js";
import type { Inspection } from "./inspection.js";
import { packetJson, packetsWithin } from "./packet-list.js";
import { pixelJson } from "./pixel-query.js";
import { type Views, wantsColors } from "./views.js";
import { writerMatches } from "./writers.js";

function* allPackets({ bytes, selection }: Inspection): Generator<object> {
  for (const image of selection.images)
    for (const packet of packetsWithin(image, selection.node)) yield packetJson(packet, image, bytes);
}

/** The contract's report with its tree, and a member for each view that was asked for. */
export function inspectionJson(inspection: Inspection, views: Views): Generator<string> {
  const { path, bytes, result, selection } = inspection;
  const { tree: _whole, ...report } = makeReport(path, bytes, result);
  return jsonLines({
    ...report,
    writers: writerMatches(inspection),
    at: views.at === undefined ? undefined : byteJson(inspection, views.at),
    pixel: views.pixel && pixelJson(inspection, views.pixel),
    colors: wantsColors(views)
      ? selection.images.map((image) => ({ image: image.offset, ...colorsJson(image, views.region) }))
      : undefined,
    packets: views.packets ? allPackets(inspection) : undefined,
    tree: views.depth === undefined ? selection.node : pruneTree(selection.node, views.depth),
  });
}
