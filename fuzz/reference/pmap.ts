import { bigEndian, demand, latin1, littleEndian, type Member, type Picture, Rejection } from "./picture.js";
import { inflate, listChunks } from "./png.js";

type Dot = { x: number; y: number; color: number };

/** A mark, or else the zero bytes of the first character, tell the size and byte order of a character. */
function toCharacters(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  const isBigEndian = /^(00|feff)/.test(start);
  const size = /^(0000|fffe0000|..000000)/.test(start) ? 4 : isBigEndian || /^(fffe|..00)/.test(start) ? 2 : 1;
  if (size === 1) return Buffer.from(bytes).toString();
  let text = "";
  for (let at = 0; at + size <= bytes.length; at += size) {
    text += String.fromCharCode(Math.min(0xffff, (isBigEndian ? bigEndian : littleEndian)(bytes, at, size)));
  }
  return text;
}

/** Without the mark, and without the zeros or end-of-file mark that a recovered file may end in. */
function toText(bytes: Uint8Array): string {
  const text = toCharacters(bytes);
  let end = text.length;
  while (end > 0 && "\0\x1a \t\r\n".includes(text[end - 1]!)) end--;
  return text.slice(text[0] === "\ufeff" ? 1 : 0, end);
}

function paint(dots: Dot[]): Picture {
  let [width, height] = [0, 0];
  for (const { x, y } of dots) {
    demand(x >= 0 && y >= 0, "a position is negative");
    width = Math.max(width, x + 1);
    height = Math.max(height, y + 1);
  }
  demand(width * height < 2 ** 28, "the picture is unreasonably large");
  const colors = new Array<number>(width * height).fill(0);
  for (const { x, y, color } of dots) colors[y * width + x] = color % 256 === 0 ? 0 : color;
  return { width, height, colors };
}

function toInteger(text = ""): number {
  demand(/^[+-]?\d+(_\d+)*$/.test(text), "a number is no integer");
  return Number(text.includes("_") ? text.replaceAll("_", "") : text);
}

function readText(text: string): Picture {
  const lines = text.split(/[\r\n]/).map((line) => line.trim());
  const [first, ...colorLines] = lines.filter((line) => line !== "");
  demand(toInteger(first) === colorLines.length && colorLines.length > 0, "the colour count is wrong");
  const dots: Dot[] = [];
  for (const line of colorLines) {
    const [name = "", count, ...pairs] = line.split(/\s+/);
    demand(/^#[0-9a-f]{6}$/i.test(name), "a colour is malformed");
    demand(toInteger(count) === pairs.length, "a pixel count is wrong");
    const color = Number.parseInt(`${name.slice(1)}FF`, 16);
    for (const pair of pairs) {
      const parts = pair.split(";");
      demand(parts.length === 2, "a pair is malformed");
      dots.push({ x: toInteger(parts[0]), y: toInteger(parts[1]), color });
    }
  }
  return paint(dots);
}

export const readPmap = (bytes: Uint8Array): Picture => readText(toText(bytes));

function parseJson(
  text: string,
): Record<string, { hex?: unknown; positions?: ({ x: number; y: number } | null)[] } | null> {
  try {
    return JSON.parse(text) ?? {};
  } catch {
    throw new Rejection("the text is not JSON");
  }
}

export function readPmapJson(bytes: Uint8Array): Picture {
  const dots: Dot[] = [];
  // An object would list number-like keys in numeric order, and entries are painted in file order.
  let keys = 0;
  const text = toText(bytes).replace(/"\d+"(?=\s*:)/g, () => `"key ${keys++}"`);
  for (const entry of Object.values(parseJson(text))) {
    const { hex, positions } = entry ?? {};
    demand(typeof hex === "string" && /^#?[0-9a-f]{8}$/i.test(hex), "a colour is malformed");
    demand(Array.isArray(positions), "an entry has no positions");
    const color = Number.parseInt(hex.slice(-8), 16);
    for (const position of positions) {
      demand(
        position !== null && Number.isInteger(position.x) && Number.isInteger(position.y),
        "a position is malformed",
      );
      dots.push({ x: position.x, y: position.y, color });
    }
  }
  return paint(dots);
}

function textOfChunk(type: string, afterKeyword: Uint8Array): Uint8Array {
  if (type === "tEXt") return afterKeyword;
  if (type === "zTXt") return inflate(afterKeyword.subarray(1));
  const afterLanguage = afterKeyword.indexOf(0, 2) + 1;
  const text = afterKeyword.subarray(afterKeyword.indexOf(0, afterLanguage) + 1);
  return afterKeyword[0] === 0 ? text : inflate(text);
}

export function listPngMaps(bytes: Uint8Array): Member[] {
  return listChunks(bytes)
    .filter(({ type, data }) => ["tEXt", "zTXt", "iTXt"].includes(type) && latin1(data.subarray(0, 5)) === "PMAP\0")
    .map(({ type, data }, index) => ({
      certain: index === 0,
      read: () => readPmap(textOfChunk(type, data.subarray(5))),
    }));
}
