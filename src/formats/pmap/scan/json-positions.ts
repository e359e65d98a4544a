import { Char } from "../characters.js";
import { pmapFindings } from "../findings.js";
import type { JsonCursor } from "./json-cursor.js";
import { readPlainPositions } from "./json-items.js";
import type { Scan } from "./scan.js";

/** The values of a position's x and y members, as written. */
type Point = Record<"x" | "y", string[]>;

const INTEGER = /^-?\d+$/;
/** Such as 2.0 or "2", which spreadsheets and scripts make of an integer. */
const PLAINLY_WHOLE = /^("?)(-?\d+)(?:\.0+)?\1$/;

function readPoint(json: JsonCursor, point: Point): boolean {
  if (json.peek() === Char.openList) return json.value() !== false;
  if (!json.expect(Char.openObject, "a position")) return false;
  if (json.accept(Char.closeObject)) return true;
  do {
    json.peek();
    const from = json.at;
    const name = json.name();
    if (name === false) return false;
    if (name === "x" || name === "y") {
      const value = json.value();
      if (value === false) return false;
      point[name].push(value);
    } else if (/^(hex|positions|\d+)$/.test(name)) {
      json.at = from;
      return json.fail('"x" or "y"');
    } else if (!json.skipMember(from)) return false;
  } while (json.accept(Char.comma));
  return json.expect(Char.closeObject, "a comma or }");
}

function readPosition(json: JsonCursor, scan: Scan): boolean {
  const from = json.at;
  const point: Point = { x: [], y: [] };
  if (!readPoint(json, point)) return false;
  const [x, y] = [point.x, point.y].map(([value, second]) =>
    second ? undefined : PLAINLY_WHOLE.exec(value ?? "")?.[2],
  );
  if (x === undefined || y === undefined) {
    const message = 'the position does not have one integer "x" and one integer "y"; it is skipped';
    scan.faults.add(pmapFindings.invalidPosition, from, json.at, () => message);
    return true;
  }
  const odd = [...point.x, ...point.y].find((value) => !INTEGER.test(value));
  if (odd) {
    const describe = (): string => `the coordinate ${odd} is not written as an integer; its value is used`;
    scan.faults.addOnce(pmapFindings.invalidPosition, from, json.at, describe);
  }
  scan.addPosition(Number(x), Number(y), from, json.at);
  return true;
}

/** Reads from a position to the end of its list. */
export function readPositions(json: JsonCursor, scan: Scan): boolean {
  do {
    json.peek();
    const from = json.at;
    json.at = readPlainPositions(scan.bytes, from, scan.end, scan.list);
    if (json.at === from && !readPosition(json, scan)) return false;
  } while (json.accept(Char.comma));
  return json.expect(Char.closeList, "a comma or ]");
}
