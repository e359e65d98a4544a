import { expect, it } from "vitest";
import { fromHex } from "../../../src/core/bytes.js";
import { decode } from "../../../src/formats/read.js";
import { StretchJudge } from "../../../src/recover/repair/garmin/lzw/stretch.js";
import { YieldCounter } from "../../../src/recover/repair/garmin/lzw/yield-counter.js";
import { corpusFile } from "../../support/project.js";

it("counts what a full trial makes, for every value of a changed byte", () => {
  const file = corpusFile("garmin/lighthouse-lzw.mcb");
  const [{ meta, streams }] = decode(file).images;
  const judge = new StretchJudge({ maxWidth: meta.lzw.maxWidth, byteMap: fromHex(meta.lzw.byteMap) });
  judge.isGreedy = false;
  const stream = file.subarray(streams[0].offset, streams[0].offset + streams[0].length);
  const lastReset = Math.floor((stream.length * 8) / judge.bits) * judge.bits;
  for (const firstBit of [0, judge.bits, lastReset]) {
    const stretch = stream.subarray(firstBit >> 3, (firstBit + judge.bits + 7) >> 3);
    const counter = new YieldCounter(judge.book, firstBit & 7, judge.codes);
    for (let at = stretch.length - 1; at >= 0; at -= 7) {
      const edited = stretch.slice();
      counter.focus(edited, at);
      const pairs = Array.from({ length: 256 }, (_, value) => {
        edited[at] = value;
        const { outcome, made } = judge.try(edited, firstBit & 7);
        return [counter.yieldOf(edited), outcome === "unsound" ? -1 : made];
      });
      expect(pairs.filter(([counted, tried]) => counted !== tried)).toEqual([]);
    }
  }
});
