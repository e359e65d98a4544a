import { expect, it } from "vitest";
import { decode, PixelPool } from "../../src/index.js";
import { corpusFile } from "../support/project.js";

it("gives the same pictures from reused memory, with no pixels left over from the file before", () => {
  const pool = new PixelPool(8000);
  for (const path of [
    "pms/lighthouse-alpha.pms",
    "pms/lighthouse.pms",
    "pms/findings/cut-in-stream.pms",
    "ald/demoGA.ald",
  ]) {
    pool.reset();
    expect(decode(corpusFile(path), { pool })).toEqual(decode(corpusFile(path)));
  }
});
