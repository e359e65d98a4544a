import { plural } from "../../../core/wording.js";
import { Char, holdsBinary, lineEnd, trimEnd } from "../characters.js";
import { jsonFindings, pmapFindings } from "../findings.js";
import type { MapText } from "../map-text.js";
import { Doubt } from "../position-list.js";
import { JsonCursor } from "./json-cursor.js";
import { type Landmark, nextLandmark } from "./json-items.js";
import { readPositions } from "./json-positions.js";
import { lenientColor } from "./lenient-color.js";
import { Scan, type ScanOptions } from "./scan.js";

const SHORTEST_POSITION = '{"x":0,"y":0}'.length;

/** Reads the JSON form by recursive descent. A method gives false where the grammar breaks, and `recover` goes on. */
class JsonScanner {
  private readonly json: JsonCursor;
  private entries = 0;
  /** Undefined after damage, which may have swallowed keys. */
  private lastKey: number | undefined = 0;
  /** The members of the open entry so far; undefined after damage. */
  private members?: string[];
  private finalKey = 0;
  private entryStart = 0;
  private resumedAt = -1;

  constructor(private readonly scan: Scan) {
    this.json = new JsonCursor(scan);
  }

  run(): void {
    let isRead = this.map();
    while (!isRead) isRead = this.recover();
  }

  private map(): boolean {
    const { json, scan } = this;
    while (json.peek() !== Char.openObject && this.skipTextLine());
    scan.mark("opening", json.at);
    if (!json.expect(Char.openObject, "{")) return false;
    if (json.peek() !== Char.closeObject) return this.entry() && this.restOfMap();
    scan.faults.add(jsonFindings.member, json.at, json.at + 1, () => "the map has no entry");
    return this.restOfMap();
  }

  /** Takes a line before or after the map for a comment, unless it looks like JSON or binary data. */
  private skipTextLine(): boolean {
    const { json } = this;
    const { bytes, end } = this.scan;
    const to = lineEnd(bytes, json.at, end);
    const isJson = bytes.subarray(json.at, to).some((byte) => byte === Char.openObject || byte === Char.closeObject);
    if (to - json.at < 2 || isJson || holdsBinary(bytes, json.at, to)) return false;
    this.scan.comment(json.at, to);
    json.at = to;
    return true;
  }

  private restOfMap(): boolean {
    const { json, scan } = this;
    while (json.accept(Char.comma)) if (!this.entry()) return false;
    if (!json.expect(Char.closeObject, "a comma or }")) return false;
    const close = json.at - 1;
    if (nextLandmark(scan.bytes, json.at, scan.end).kind) return json.fail("more of the map, not its end");
    scan.outline?.mark("closing", close, -1);
    scan.announcedEntries = this.finalKey;
    while (json.peek() >= 0) if (!this.skipTextLine()) return json.fail("nothing after the map");
    return true;
  }

  private startEntry(): void {
    this.entries++;
    this.entryStart = this.json.at;
    this.members = [];
    this.scan.list.addEntry(0, this.json.at, Doubt.colorLost);
  }

  private entry(): boolean {
    const { json, scan } = this;
    if (json.peek() !== Char.quote) return json.fail("a key in quotes");
    this.startEntry();
    const from = json.at;
    const key = json.name();
    scan.mark("key", from, key !== false && /^\d+$/.test(key) ? Number(key) : undefined);
    if (key === false || !json.expect(Char.openObject, "{")) return false;
    this.checkKey(key, from);
    return (json.peek() === Char.closeObject || this.member()) && this.restOfEntry();
  }

  private checkKey(key: string, from: number): void {
    const { lastKey, scan } = this;
    const isNumber = /^[1-9]\d*$/.test(key);
    this.lastKey = isNumber ? Number(key) : this.entries;
    this.finalKey = this.lastKey;
    if (isNumber && (lastKey === undefined || this.lastKey === lastKey + 1 || this.lastKey === this.entries)) return;
    // Text that was lost with the keys between may have joined two entries into the one before.
    if (lastKey && this.lastKey > lastKey) scan.list.doubts[scan.list.entries - 2]! |= Doubt.miscounted;
    const to = from + key.length + 2;
    scan.faults.addOnce(jsonFindings.key, from, to, () => {
      return `the key is ${scan.text.quote(from + 1, to - 1)} where "${(lastKey ?? this.entries - 1) + 1}" is due`;
    });
  }

  private restOfEntry(): boolean {
    const { json, scan } = this;
    while (json.accept(Char.comma)) if (!this.member()) return false;
    if (!json.expect(Char.closeObject, "a comma or }")) return false;
    const lacking = ["hex", "positions"].filter((name) => this.members?.includes(name) === false);
    if (lacking.length === 0) return true;
    const message = `the entry has no "${lacking.join('" and no "')}"; its pixels are missing`;
    scan.faults.add(jsonFindings.member, this.entryStart, json.at, () => message);
    return true;
  }

  private member(): boolean {
    const { json, scan } = this;
    json.peek();
    const from = json.at;
    const name = json.name();
    if (name === false) return false;
    if (name !== "hex" && name !== "positions") return json.skipMember(from);
    if (this.members?.includes(name)) {
      scan.faults.add(jsonFindings.member, from, json.at, () => `the entry has "${name}" twice`);
      if (name === "hex") this.startEntry();
    }
    this.members?.push(name);
    scan.mark(name === "hex" ? "color" : "positions", from);
    if (name === "hex") return this.color();
    return json.expect(Char.openList, "[") && (json.accept(Char.closeList) || readPositions(json, scan));
  }

  private color(): boolean {
    const { json, scan } = this;
    const isString = json.peek() === Char.quote;
    const from = json.at;
    const word = isString ? json.string("a colour in quotes") : json.value();
    if (word === false) return false;
    const color = isString ? lenientColor(String(word)) : undefined;
    if (color !== undefined) {
      scan.list.colors[scan.list.entries - 1] = color;
      scan.list.doubts[scan.list.entries - 1]! &= ~Doubt.colorLost;
      scan.noteHexDigits(from, json.at);
    }
    if (/^#[0-9a-f]{8}$/i.test(String(word))) return true;
    const effect = color === undefined ? "its pixels are missing" : "its digits are used all the same";
    const to = json.at;
    scan.faults.add(pmapFindings.invalidColor, from, to, () => {
      return `${scan.text.excerpt(from, to)} is not # and eight hex digits; ${effect}`;
    });
    return true;
  }

  /** Reports the break, and reads on from the next landmark. Gives true when the text is used up. */
  private recover(): boolean {
    const { json, scan } = this;
    const from = json.at;
    const { at, kind } = nextLandmark(scan.bytes, Math.max(from, this.resumedAt + 1), scan.end);
    if (holdsBinary(scan.bytes, from, at)) scan.foreignData(from, trimEnd(scan.bytes, from, at));
    else if (json.ranOut && !kind) {
      scan.cut(`the JSON ends early, after ${plural(scan.list.count, "position")}; any later pixels are missing`);
    } else {
      const found = scan.text.quote(from, Math.max(from + 1, lineEnd(scan.bytes, from, at)));
      scan.mark("unreadable", from);
      scan.faults.add(jsonFindings.syntax, from, at, () => `expected ${json.expected}, but found ${found}`);
    }
    return kind === undefined || this.resume(kind, at);
  }

  private resume(kind: Landmark, at: number): boolean {
    this.json.resumeAt(at);
    this.resumedAt = at;
    this.lastKey = undefined;
    if (kind === "entry") return this.entry() && this.restOfMap();
    if (kind === "hex") {
      this.startEntry();
      return this.member() && this.restOfEntry() && this.restOfMap();
    }
    this.members = undefined;
    this.scan.list.continueEntry(at);
    this.scan.mark("positions", at);
    return readPositions(this.json, this.scan) && this.restOfEntry() && this.restOfMap();
  }
}

export function scanJson(text: MapText, options: ScanOptions): Scan {
  const scan = new Scan(text, SHORTEST_POSITION, options);
  new JsonScanner(scan).run();
  return scan.finish();
}
