import { colorName } from "../../src/core/color.js";
import { toColors } from "../../src/core/rgba.js";
import { decode } from "../../src/formats/read.js";

export const bytesOf = (text) => (typeof text === "string" ? new Uint8Array(Buffer.from(text, "latin1")) : text);

export const textOf = (bytes) => Buffer.from(bytes).toString("latin1");

export const readMap = (text, options) => decode(bytesOf(text), { fileName: "a.pmap", ...options });

export const errorsOf = ({ findings }) => findings.filter(({ severity }) => severity === "error");

const LETTERS = { "#FF0000": "R", "#00FF00": "G", "#0000FF": "B", "#00000000": "." };

/** A picture as rows of R, G, B, "." for clear and "?" for any other colour. */
export function drawn(image) {
  const letters = Array.from(toColors(image), (color) => LETTERS[colorName(color)] ?? "?").join("");
  return letters.match(new RegExp(`.{${image.width}}`, "g")).join("/");
}

/** The picture RRB/GBB. */
export const EXAMPLE = "3\n#FF0000 2 0;0 1;0\n#00FF00 1 0;1\n#0000FF 3 2;0 1;1 2;1";

const entry = (hex, ...points) => ({ hex, positions: points.map(([x, y]) => ({ x, y })) });

export const EXAMPLE_OBJECT = {
  1: entry("#ff0000ff", [0, 0], [1, 0]),
  2: entry("#0000ffff", [2, 0], [1, 1], [2, 1]),
  3: entry("#00ff00ff", [0, 1]),
};

export const EXAMPLE_JSON = JSON.stringify(EXAMPLE_OBJECT, null, 2);
