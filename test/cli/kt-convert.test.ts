import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { lighthouse } from "../../corpus/recipes/pictures.js";
import { colorName } from "../../src/core/color.js";
import { toColors } from "../../src/core/rgba.js";
import { writeAld } from "../../src/formats/ald/write.js";
import { exportPng, importPng } from "../../src/formats/png-image/index.js";
import { decode, encode } from "../../src/index.js";
import { buildPng } from "../support/build-png.js";
import { corpusFile, corpusPath, run, scratchFolder } from "../support/project.js";

const PKM = corpusPath("pkm/lighthouse.pkm");
const ALPHA_PMS = corpusPath("pms/lighthouse-alpha.pms");
const ALD = corpusPath("ald/demoGA.ald");

const pictureOf = (bytes) => decode(bytes).images[0];
const entriesOf = (bytes) => decode(bytes).entries.map(({ offset, length }) => bytes.slice(offset, offset + length));

function workspace() {
  const cwd = scratchFolder();
  return {
    path: (name) => join(cwd, name),
    convert: (...args) => run("kt-convert", args, { cwd }),
    read: (name) => new Uint8Array(readFileSync(join(cwd, name))),
    write: (name, bytes) => writeFileSync(join(cwd, name), bytes),
    list: (name = ".") => readdirSync(join(cwd, name), { recursive: true }).sort(),
  };
}

describe("kt-convert with one picture", () => {
  it("goes to PNG and back to the same bytes, choosing the PMS depth", () => {
    const { convert, read } = workspace();
    expect(convert(ALPHA_PMS, "-o", "a.png")).toMatchObject({ status: 0, stderr: "" });
    expect(convert("a.png", "-o", "A.PMS").stdout).toMatch(/^a\.png -> A\.PMS \(40x30 AliceSoft PMS16, writer/);
    expect(read("A.PMS")).toEqual(corpusFile("pms/lighthouse-alpha.pms"));
  });

  it("works as a filter", () => {
    const piped = run("kt-convert", ["-", "-o", "-", "--to", "pms8"], { input: readFileSync(PKM), encoding: "buffer" });
    expect(pictureOf(piped.stdout).pixels).toEqual(pictureOf(readFileSync(PKM)).pixels);
    expect(String(piped.stderr)).toContain("AliceSoft PMS8");
  });

  it("takes metadata and palette from --like", () => {
    const { convert, read, write } = workspace();
    write("plain.png", exportPng(pictureOf(readFileSync(PKM)), { rgba: true, metadata: false }));
    expect(convert("plain.png", "--like", PKM, "-o", "back.pkm").status).toBe(0);
    expect(read("back.pkm")).toEqual(corpusFile("pkm/lighthouse.pkm"));
  });

  it("refuses a loss and writes nothing, until --lossy accepts it", () => {
    const { convert, list } = workspace();
    const refused = convert(ALPHA_PMS, "-o", "a.pmap");
    expect(refused.stderr).toMatch(/alpha is dropped.*--lossy accepts this; --to pmap-json loses nothing/);
    expect([refused.status, list()]).toEqual([2, []]);
    const accepted = convert(ALPHA_PMS, "-o", "a.pmap", "--lossy");
    expect(accepted.stderr).toContain("lossy: alpha is dropped");
    expect([accepted.status, list()]).toEqual([0, ["a.pmap"]]);
  });

  it("counts 16-bit precision as a loss", () => {
    const { convert, write } = workspace();
    write("deep.png", buildPng({ width: 1, height: 1, depth: 16, colorType: 0, samplesAt: () => [0x1234] }));
    expect(convert("deep.png", "-o", "a.pms")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/16-bit.*--lossy/),
    });
  });

  it("writes the Garmin bitmap that the flags describe", () => {
    const { convert, read } = workspace();
    const flags = ["--color-mode", "rgb222", "--bpp", "4", "--align", "16", "--compress", "--lossy"];
    expect(convert(ALPHA_PMS, "-o", "a.mcb", ...flags).status).toBe(0);
    expect(pictureOf(read("a.mcb")).meta).toMatchObject({ colorMode: "rgb222", bpp: 4, stride: 32, flags: 8 });
  });

  it("replaces colours, and says which were not there", () => {
    const { convert, read } = workspace();
    const before = toColors(pictureOf(readFileSync(PKM)));
    const [from, to] = [before[0], before.at(-1)];
    const rules = ["--replace", `${colorName(from)}=${colorName(to)}`, "--replace", "#010101=#000000"];
    expect(convert(PKM, "-o", "b.pkm", ...rules).stderr).toContain("no pixel is #010101");
    expect(toColors(pictureOf(read("b.pkm")))).toEqual(before.map((color) => (color === from ? to : color)));
  });

  it("converts a damaged file as far as it decodes", () => {
    const { convert, read } = workspace();
    const result = convert(corpusPath("pkm/findings/cut-in-run.pkm"), "-o", "a.png");
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining("error pkm.stream.truncated") });
    const alphas = Array.from(toColors(importPng(read("a.png")).image), (color) => color & 255);
    expect(alphas).toEqual([...Array(16).fill(255), ...Array(16).fill(0)]);
  });

  it("replaces a file only with --force, and never an input", () => {
    const { convert, read, write } = workspace();
    write("a.pkm", "precious");
    expect(convert(PKM, "-o", "a.pkm").status).toBe(2);
    expect(Buffer.from(read("a.pkm")).toString()).toBe("precious");
    expect(convert(PKM, "-o", "a.pkm", "--force").status).toBe(0);
    expect(convert("a.pkm", "-o", "./a.pkm", "--force", "--writer", "unpacked").stderr).toContain("is an input");
    expect(read("a.pkm")).toEqual(corpusFile("pkm/lighthouse.pkm"));
  });

  it.each([
    [".jpg is not an extension that can be written", [PKM, "-o", "a.jpg"]],
    ["--bpp describes a Garmin bitmap", [PKM, "-o", "a.pms", "--bpp", "4"]],
    ["many inputs need a folder", [PKM, ALPHA_PMS, "-o", "a.png"]],
    ["holds 2 pictures", [ALD, "-o", "a.png"]],
    ["is no picture; --raw", [ALD, "--entry", "4", "-o", "a.png"]],
    ["has no entry 3", [PKM, "--into", ALD, "--entry", "3", "-o", "new.ald"]],
  ])("says: %s", (message, args) => {
    const { convert, list } = workspace();
    expect(convert(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
    expect(list()).toEqual([]);
  });
});

describe("kt-convert with many pictures", () => {
  it("mirrors a folder, goes on after a bad file, and leaves its own results alone", () => {
    const { convert, list, path, write } = workspace();
    mkdirSync(path("in/sub"), { recursive: true });
    write("in/0.txt", "no picture");
    copyFileSync(PKM, path("in/a.pkm"));
    copyFileSync(ALPHA_PMS, path("in/a.pms"));
    copyFileSync(ALD, path("in/sub/g.ald"));
    const expected = ["a.png", "a~2.png", "sub", "sub/g", "sub/g/lighthouse.png", "sub/g/灯台の表.png"];
    for (const flags of [[], ["--force"]]) {
      expect(convert("in", "-o", "in/out", ...flags)).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("0.txt"),
      });
      expect(list("in/out")).toEqual(expected);
    }
  });

  it("keeps entry names inside the folder and apart", () => {
    const { convert, list, write } = workspace();
    const names = ["../up.pms", "/root.pms", "a.pms", "A.PMS", "\x1b[2J.pms"];
    const data = encode(lighthouse(8, 6), "pms8");
    const files = names.map((name) => ({ name: Buffer.from(name), timestamp: { low: 0, high: 0 }, data }));
    write("x.ald", writeAld({ volume: 1, links: files.map((_, at) => ({ volume: 1, position: at + 1 })), files }));
    expect(convert("x.ald", "-o", "out").stdout).not.toContain("\x1b");
    expect(list()).toEqual([
      "out",
      ...["A~2", "_[2J", "___up", "_root", "a"].map((stem) => `out/${stem}.png`),
      "x.ald",
    ]);
  });

  it("extracts every entry unchanged with --raw", () => {
    const { convert, read } = workspace();
    expect(convert(ALD, "--raw", "-o", "raw").status).toBe(0);
    const names = ["lighthouse.pms", "灯台の表.pms", "readme.txt", "empty.dat"];
    expect(names.map((name) => read(`raw/${name}`))).toEqual(entriesOf(corpusFile("ald/demoGA.ald")));
  });

  it("extracts the bitmaps and packed PNGs of a program", () => {
    const { convert, read, list } = workspace();
    const program = corpusFile("prg/lighthouse.prg");
    expect(convert(corpusPath("prg/lighthouse.prg"), "-o", "out").status).toBe(0);
    const { entries } = decode(program);
    expect(list("out")).toHaveLength(entries.length);
    const packed = entriesOf(program)[entries.findIndex(({ format }) => format === "png")];
    expect(list("out").map((name) => read(`out/${name}`))).toContainEqual(packed);
  });
});

describe("kt-convert --into", () => {
  const archive = corpusFile("ald/demoGA.ald");

  it("gives the same archive for an unedited picture that has lost its metadata", () => {
    const { convert, read, write } = workspace();
    write("a.png", exportPng(decode(archive).images[0], { rgba: true, metadata: false }));
    expect(convert("a.png", "--into", ALD, "--entry", "lighthouse.pms", "-o", "new.ald").status).toBe(0);
    expect(read("new.ald")).toEqual(archive);
  });

  it("changes one entry and no other", () => {
    const { convert, read } = workspace();
    expect(convert(PKM, "--into", ALD, "--entry", "1", "-o", "new.ald").status).toBe(0);
    const { verdict, images } = decode(read("new.ald"));
    expect([verdict, images[0].meta]).toEqual(["valid", decode(archive).images[0].meta]);
    expect(toColors(images[0])).toEqual(toColors(pictureOf(readFileSync(PKM))));
    expect(entriesOf(read("new.ald")).slice(1)).toEqual(entriesOf(archive).slice(1));
  });

  it("puts a PMS file in as it is, and anything else with --raw", () => {
    const { convert, read, write, path } = workspace();
    write("note", "hello");
    convert(ALPHA_PMS, "--into", ALD, "--entry", "1", "-o", "one.ald");
    convert("note", "--raw", "--into", "one.ald", "--entry", "5", "-o", "two.ald");
    expect(existsSync(path("two.ald"))).toBe(true);
    const expected = entriesOf(archive).with(0, corpusFile("pms/lighthouse-alpha.pms")).with(3, read("note"));
    expect(entriesOf(read("two.ald"))).toEqual(expected);
  });
});
