import type { Format } from "../../core/format.js";
import { MapText } from "./map-text.js";
import { type MapForm, readMap } from "./read-map.js";
import { mapNodes } from "./tree.js";

const DOC = "A PyPalette palette map: each colour of a picture, with the positions of its pixels.";

/** The reader for a map that is a file of its own. */
export function mapFileReader(form: MapForm): Format["read"] {
  return (bytes, context) => {
    const { scan, picture } = readMap(new MapText(bytes, context.base), form, context);
    scan.faults.report(scan.text, context);
    if (picture) context.addImage(picture);
    if (!context.wantsTree) return undefined;
    return { name: "pmap", ...context.span(0, bytes.length), doc: DOC, children: mapNodes(scan) };
  };
}
