import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { afterAll, describe, expect, it } from "vitest";
import { asciiBytes, concatBytes, fromHex } from "../../../src/core/bytes.js";
import { findNode } from "../../../src/core/node.js";
import { inspect } from "../../../src/index.js";
import { loadKsyFormat } from "../../../src/system/ksy/load-format.js";
import { corpusFile, root } from "../../support/project.js";
import { coverage } from "../../support/tree.js";

const folder = mkdtempSync(join(tmpdir(), "kt-ksy-"));
process.env.KT_CACHE_DIR = join(folder, "cache");
afterAll(() => rmSync(folder, { recursive: true }));

const example = (name) => loadKsyFormat(join(root, "examples", `${name}.ksy`));

function specFile(body, id = "probe") {
  const path = join(folder, `${id}.ksy`);
  writeFileSync(path, `meta: {id: ${id}, endian: le}\n${body}`);
  return path;
}

function read(format, bytes) {
  // Not at the start of its buffer, as a small file from Node's pool is not.
  const result = inspect(concatBytes([[0, 0, 0], bytes]).subarray(3), { format });
  expect(coverage(result.tree, bytes.length).uncovered).toBe(0);
  return { ...result, codes: result.findings.map(({ code }) => code), field: (path) => findNode(result.tree, path) };
}

const readWith = async (body, hex) => read(await loadKsyFormat(specFile(body)), fromHex(hex));

const chunk = (id, hex) => concatBytes([asciiBytes(id), [fromHex(hex).length, 0, 0, 0], fromHex(hex)]);
const wav = (...chunks) =>
  concatBytes([asciiBytes("RIFF"), [4 + concatBytes(chunks).length, 0, 0, 0], asciiBytes("WAVE"), ...chunks]);
const FORMAT = "0100 0100 401F0000 401F0000 0100 0800";

describe("WAV: imports, substreams, switch-on, enums, 64-bit integers", () => {
  const sound = wav(
    chunk("fmt ", FORMAT),
    chunk("ds64", "FFFFFFFFFFFFFFFF 0100000000002000 0200000000000000"),
    chunk("data", "8081"),
  );

  it("gives file offsets inside substreams, and exact wide integers", async () => {
    const { verdict, format, field, codes } = read(await example("wav"), sound);
    expect([format, verdict, codes]).toEqual(["wav", "valid", []]);
    expect(field("body.chunks.0.id.text")).toMatchObject({
      offset: 12,
      length: 4,
      value: "fmt ",
      doc: "Four characters, padded with spaces.",
    });
    expect(field("body.chunks.0.data.encoding")).toMatchObject({ offset: 20, value: 1, meaning: "pcm" });
    expect(field("body.chunks.1.data").children.map(({ value }) => value)).toEqual([
      "18446744073709551615",
      "9007199254740993",
      2,
    ]);
  });

  it("reports every cut at the cut", async () => {
    const format = await example("wav");
    for (let size = 0; size < sound.length; size++) {
      expect(read(format, sound.subarray(0, size)).findings).toMatchObject([{ code: "ksy.truncated", offset: size }]);
    }
  });

  it("turns contents, valid and substream failures into findings at their fields", async () => {
    const format = await example("wav");
    expect(read(format, sound.with(8, 0x41)).findings).toMatchObject([{ code: "ksy.contents", offset: 8, length: 4 }]);
    const silent = read(format, sound.with(22, 0));
    expect(silent.findings).toMatchObject([
      { code: "ksy.invalid", offset: 22, message: "body.chunks.0.data.num_channels is 0, below the least, 1" },
    ]);
    expect(silent.field("body.chunks.0.data.encoding").value).toBe(1);
    expect(read(format, wav(chunk("fmt ", "0100 0100 401F"), chunk("data", "8081"))).findings).toMatchObject([
      { code: "ksy.overrun", offset: 24 },
    ]);
    expect(read(format, concatBytes([sound, [1, 2]])).findings).toMatchObject([
      { code: "ksy.unclaimed", offset: sound.length, length: 2 },
    ]);
  });
});

describe("TIFF: positional and cyclic instances, parameters, byte order, encodings", () => {
  const tiff = (next) => fromHex(`4D4D 002A 00000008 0001 010E 0002 00000005 0000001A ${next} 63 61 66 E9 00`);

  it("follows offsets", async () => {
    const { codes, field } = read(await example("tiff"), tiff("00000000"));
    expect(codes).toEqual([]);
    expect(field("content.directory.tags.0.text.value")).toMatchObject({ offset: 26, length: 5, value: "café" });
  });

  it("shows a loop once", async () => {
    const { codes, field, verdict } = read(await example("tiff"), tiff("00000008"));
    expect([verdict, codes]).toEqual(["valid", ["ksy.cycle"]]);
    expect(field("content.directory.next").meaning).toBe("the same as content.directory");
  });

  it("keeps the rest when an instance leads outside the file", async () => {
    const { findings, field } = read(await example("tiff"), tiff("00001000"));
    expect(findings).toMatchObject([
      { code: "ksy.truncated", message: expect.stringContaining("content.directory.next") },
    ]);
    expect(field("content.directory.tags.0.text.value").value).toBe("café");
  });
});

describe("SWF: process, bit fields, repeat-until", () => {
  const swf = (movie) => concatBytes([asciiBytes("CWS"), [6, 0, 0, 0, 0], deflateSync(fromHex(movie))]);

  it("does not pass inner offsets off as file offsets", async () => {
    const bytes = swf("08 00 000C 0100 4000 0000");
    const { codes, field } = read(await example("swf"), bytes);
    expect(codes).toEqual([]);
    expect(field("movie._raw")).toMatchObject({ offset: 8, length: bytes.length - 8 });
    expect(field("movie.num_frames")).toMatchObject({
      offset: 8,
      length: 0,
      value: 1,
      meaning: "byte 4 of the unpacked data",
    });
    expect(field("movie.tags").children.map((tag) => findNode(tag, "code").value)).toEqual([1, 0]);
  });

  it("tells a broken zlib stream from a short movie", async () => {
    expect(read(await example("swf"), swf("08 00 000C 0100 0000").subarray(0, 14)).codes).toEqual(["ksy.process"]);
    expect(read(await example("swf"), swf("08 00 000C 01")).findings).toMatchObject([
      { code: "ksy.overrun", offset: 8 },
    ]);
  });
});

describe("any spec", () => {
  it("gives bit fields the bytes that they lie in", async () => {
    const { tree } = await readWith(
      "seq: [{id: a, type: b3}, {id: b, type: b2}, {id: c, type: b11}, {id: y, type: u1}]",
      "FF FF 07",
    );
    expect(tree.children.map(({ name, offset, length }) => [name, offset, length])).toEqual([
      ["a", 0, 1],
      ["b", 0, 1],
      ["c", 0, 2],
      ["y", 2, 1],
    ]);
  });

  it("reads bit fields of more than 32 bits in both orders, and covers a list of them", async () => {
    const { tree, verdict } = await readWith(
      "seq: [{id: a, type: b4}, {id: b, type: b36}, {id: c, type: b36le}, {id: d, type: b4le, repeat: expr, repeat-expr: 3}]",
      "A1 23 45 67 89  89 67 45 23 A1 CB",
    );
    expect(verdict).toBe("valid");
    expect(tree.children.map(({ offset, length, value }) => [offset, length, value])).toEqual([
      [0, 1, 10],
      [0, 5, 0x123456789],
      [5, 5, 0x123456789],
      [9, 2, undefined],
    ]);
  });

  it("gives no file offset to an instance whose io leads into unpacked data, or out of it", async () => {
    const { field } = await readWith(
      `seq: [{id: a, type: u1}, {id: packed, size: 2, process: xor(255), type: t}]
instances: {inside: {io: packed._io, pos: 1, type: u1}}
types: {t: {seq: [{id: rest, size-eos: true}], instances: {outside: {io: _root._io, pos: 2, type: u1}}}}`,
      "07 FE FD",
    );
    expect(field("inside")).toMatchObject({ value: 2, length: 0, meaning: "byte 1 of the unpacked data" });
    expect(field("packed.outside")).toMatchObject({ value: 0xfd, length: 0, meaning: "byte 2 of the file" });
  });

  it("notes a failing instance, and fails on an expression that the sequence needs", async () => {
    const optional = "types: {t: {seq: [{id: n, type: u1}]}}\nseq: [{id: a, type: u1}, {id: b, type: t, if: a == 1}";
    expect(await readWith(`${optional}]\ninstances: {c: {value: b.n}}`, "00")).toMatchObject({
      verdict: "valid",
      codes: ["ksy.instance"],
    });
    expect(await readWith(`${optional}, {id: c, size: b.n}]`, "00")).toMatchObject({
      verdict: "damaged",
      codes: ["ksy.expression"],
    });
  });

  it.each([
    ["4 billion empty items", "seq: [{id: n, type: u4}, {id: a, size: 0, repeat: expr, repeat-expr: n}]"],
    ["an endless repeat", "seq: [{id: a, size: 0, repeat: eos}]"],
    ["an endless repeat-until", "seq: [{id: a, size: 0, repeat: until, repeat-until: 'false'}]"],
    ["endless recursion", "seq: [{id: a, type: probe}]"],
  ])("refuses %s", async (_, body) => {
    expect(await readWith(body, "FFFFFFFF")).toMatchObject({ verdict: "refused", codes: ["limit.fields"] });
  });

  it("does not wrap a size of 4 billion", async () => {
    expect((await readWith("seq: [{id: n, type: u4}, {id: a, size: n}]", "FFFFFFFF 00")).codes).toEqual([
      "ksy.truncated",
    ]);
  });

  it("reads a whole archive with our own spec, unchanged", async () => {
    const { verdict, field } = read(
      await loadKsyFormat(join(root, "ksy/alicesoft_ald.ksy")),
      corpusFile("ald/demoGA.ald"),
    );
    expect([verdict, field("entries").children.length, field("footer.num_entries").value]).toEqual(["valid", 4, 4]);
  });
});

describe("loading", () => {
  it("names the file and path of a mistake, also in an import", async () => {
    await expect(loadKsyFormat(specFile("seq: [{id: a, type: nope}]"))).rejects.toThrow(
      /probe\.ksy: \/seq\/0\/type: unable to find type 'nope'/,
    );
    specFile("seq: [{id: a, size: 1 +}]", "inner");
    writeFileSync(join(folder, "outer.ksy"), "meta: {id: outer, imports: [inner]}");
    await expect(loadKsyFormat(join(folder, "outer.ksy"))).rejects.toThrow(
      /inner\.ksy: \/seq\/0\/size: parsing expression/,
    );
    await expect(loadKsyFormat(specFile("seq: [a"))).rejects.toThrow(/probe\.ksy is not valid YAML: .*line 2/);
    await expect(loadKsyFormat(specFile("params: [{id: a, type: u1}]"))).rejects.toThrow(/cannot have parameters/);
  });

  it("finds imports through the search path", async () => {
    writeFileSync(
      join(folder, "tag.ksy"),
      "meta: {id: tag, imports: [/common/four_cc]}\nseq: [{id: a, type: four_cc}]",
    );
    await expect(loadKsyFormat(join(folder, "tag.ksy"))).rejects.toThrow(/--ksy-path/);
    const format = await loadKsyFormat(join(folder, "tag.ksy"), [join(root, "examples")]);
    expect(read(format, asciiBytes("abcd")).field("a.text").value).toBe("abcd");
  });

  it("caches by content, and survives a damaged cache", async () => {
    const cache = join(folder, "cache", "ksy");
    await readWith("seq: [{id: first, type: u1}]", "01");
    const entries = readdirSync(cache);
    for (const entry of entries) writeFileSync(join(cache, entry), "{");
    expect((await readWith("seq: [{id: first, type: u1}]", "01")).field("first").value).toBe(1);
    expect(readdirSync(cache)).toEqual(entries);
    expect((await readWith("seq: [{id: second, type: u1}]", "01")).field("second").value).toBe(1);
    expect(readdirSync(cache)).toHaveLength(entries.length + 1);
  });
});

it("counts the terminator of a typed field as the field's own", async () => {
  const types = "types: {word: {seq: [{id: letters, size-eos: true}]}}";
  const seq = "seq: [{id: a, type: word, terminator: 0}, {id: b, type: word, terminator: 32, include: true}]";
  const { codes, field } = await readWith(`${seq}\n${types}`, "61 62 00 63 20");
  expect(codes).toEqual([]);
  expect([field("a._terminator"), field("b._terminator")]).toMatchObject([{ offset: 2, length: 1 }, undefined]);
});

it("shows the items of a computed list", async () => {
  const instances = "instances: {list: {value: '[n, 300]'}, bytes: {value: '[1, 2]'}}";
  const { field } = await readWith(`seq: [{id: n, type: u1}]\n${instances}`, "07");
  expect([field("list").value, field("bytes").value]).toEqual(["[7, 300]", "[1, 2]"]);
});
