import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser, XMLValidator } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { parseRescueMap } from "../../src/core/rescue-map.js";
import { importPng } from "../../src/formats/png-image/index.js";
import { decode, toRgba } from "../../src/index.js";
import { filler, joined } from "../recover/carve/planting.js";
import { corpusFile, run, scratchFolder } from "../support/project.js";

const pkm = corpusFile("pkm/lighthouse.pkm");
const cutPms = corpusFile("pms/lighthouse.pms").subarray(0, 1500);
const garmin = corpusFile("garmin/lighthouse.mcb");
/** The PKM lies across the end of the first read. */
const PKM_AT = (256 << 10) - 1000;
const PMS_AT = PKM_AT + pkm.length;
const GARMIN_AT = PMS_AT + cutPms.length;
const disk = joined(filler("noise", PKM_AT), pkm, cutPms, garmin, filler("zeros", 999));
const stem = (offset) => String(offset).padStart(12, "0");

function setUp(name = "disk.img") {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, name), disk);
  return {
    cwd,
    carve: (...args) => run("kt-carve", args, { cwd }),
    read: (path) => new Uint8Array(readFileSync(join(cwd, path))),
    text: (path) => readFileSync(join(cwd, path), "utf8"),
  };
}

describe("kt-carve", () => {
  it("writes the files and PNGs, and prints the contract's JSON", () => {
    const { carve, read } = setUp();
    const { status, stdout, stderr } = carve("disk.img", "-o", "out", "--json", "--png");
    expect([status, stderr]).toEqual([0, ""]);
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({
      schemaVersion: 1,
      path: "disk.img",
      size: disk.length,
      hits: [
        { offset: PKM_AT, length: pkm.length, format: "pkm", verdict: "valid", file: `out/${stem(PKM_AT)}.pkm` },
        { offset: PMS_AT, length: 1500, format: "pms8", verdict: "damaged", file: `out/${stem(PMS_AT)}-damaged.pms` },
        { offset: GARMIN_AT, length: garmin.length, format: "garmin-bitmap", verdict: "valid" },
      ],
    });
    expect(result.hits.map(({ file }) => read(file))).toEqual([pkm, cutPms, garmin]);
    expect(toRgba(importPng(read(result.hits[0].png)).image)).toEqual(toRgba(decode(pkm).images[0]));
    expect(toRgba(importPng(read(result.hits[1].png), { metadata: false }).image).at(-1)).toBe(0);
  });

  it("lists standard input as a table, and writes nothing", () => {
    const cwd = scratchFolder();
    const { status, stdout } = run("kt-carve", ["-", "--list", "-o", "out"], { cwd, input: disk });
    expect(status).toBe(0);
    expect(stdout).toMatch(new RegExp(`^ +${PKM_AT} +${pkm.length} +pkm +64x48 +valid$`, "m"));
    expect(stdout).toContain(`the next file starts at byte ${GARMIN_AT}`);
    expect(stdout).toMatch(/3 pictures found in .*: 2 valid, 1 damaged\n$/);
    expect(readdirSync(cwd)).toEqual([]);
  });

  it("has done its job when it finds nothing", () => {
    const { status, stdout } = run("kt-carve", ["-", "--list", "--json"], { input: "" });
    expect([status, JSON.parse(stdout)]).toMatchObject([0, { size: 0, hits: [] }]);
  });

  it("writes DFXML and HTML, in which the input's name stays text", () => {
    const name = "<b>&lt;\x1b.img";
    const { carve, text } = setUp(name);
    const { stdout } = carve(name, "--list", "--dfxml", "r.xml", "--html", "r.html");
    expect(stdout).not.toContain("\x1b");
    expect(XMLValidator.validate(text("r.xml"))).toBe(true);
    const { dfxml } = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "" }).parse(text("r.xml"));
    expect(dfxml.source.image_filename).toBe("<b>&lt;\\x1B.img");
    expect(dfxml.fileobject[0]).toMatchObject({
      filesize: pkm.length,
      byte_runs: { byte_run: { img_offset: String(PKM_AT), len: String(pkm.length) } },
      hashdigest: ["md5", "sha256"].map((type) => ({ type, "#text": createHash(type).update(pkm).digest("hex") })),
    });
    expect(dfxml.fileobject[1].error).toContain("ends early");
    expect(text("r.html")).toContain(`${stem(PMS_AT)}-damaged.pms`);
    expect(text("r.html").match(/iVBORw0KGgo/g).length).toBeGreaterThanOrEqual(3);
    expect(text("r.html")).not.toContain("<b>&lt;");
  });

  it("counts unread sectors as missing, and hands them on in a map of the file", () => {
    const { cwd, carve, text } = setUp();
    writeFileSync(join(cwd, "disk.map"), `0 + 1\n0 ${256 << 10} +\n${256 << 10} 512 -\n`);
    const [hit] = JSON.parse(carve("disk.img", "--map", "disk.map", "-o", "out", "--json").stdout).hits;
    expect(hit.verdict).toBe("damaged");
    expect(parseRescueMap(text(hit.map))).toEqual([{ offset: 1000, length: 512 }]);
  });

  it("replaces files only with --force, and its input never", () => {
    const { cwd, carve, text, read } = setUp();
    const path = `out/${stem(PKM_AT)}.pkm`;
    mkdirSync(join(cwd, "out"));
    writeFileSync(join(cwd, path), "mine");
    const refused = carve("disk.img", "-o", "out", "--dfxml", "r.xml");
    expect([refused.status, text(path)]).toEqual([2, "mine"]);
    expect(refused.stderr).toContain("--force");
    expect(readdirSync(cwd).sort()).toEqual(["disk.img", "out"]);
    expect(carve("disk.img", "-o", "out", "--force").status).toBe(0);
    expect(read(path)).toEqual(pkm);
    expect(carve(path, "--list", "--html", path, "--force").stderr).toContain("is an input");
  });

  it.each([
    [["disk.img"], "-o FOLDER"],
    [["missing.img", "--list"], "no such file"],
    [[".", "--list"], "it is a folder"],
    [["disk.img", "--list", "--only", "gif"], "cannot be carved"],
    [["disk.img", "--list", "--max-length", "2G"], "length limit"],
  ])("exits with 2 on %j", (args, message) => {
    expect(setUp().carve(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  });

  it("exits with 2 when a picture is past a limit, and still lists it", () => {
    const { status, stdout } = setUp().carve("disk.img", "--list", "--max-pixels", "100");
    expect([status, stdout]).toEqual([2, expect.stringContaining("refused")]);
  });
});
