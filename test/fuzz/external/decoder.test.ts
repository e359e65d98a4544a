import { describe, expect, it, onTestFinished, vi } from "vitest";
import { CommandLine } from "../../../fuzz/external/command-line.js";
import { Decoder } from "../../../fuzz/external/decoder.js";
import { deathOf, refusalOf } from "../../../fuzz/external/endings.js";
import { pixelFault } from "../../../fuzz/external/pixels.js";
import { sanitizerEnvironment, sanitizerFault } from "../../../fuzz/external/sanitizer.js";
import { asciiBytes } from "../../../src/core/bytes.js";
import { exportPng } from "../../../src/formats/png-image/index.js";
import { isAlive } from "./support.js";

function answerOf(command, seconds = 60) {
  const decoder = new Decoder(command, seconds);
  onTestFinished(() => decoder.close());
  return decoder.run({ bytes: asciiBytes("content"), extension: ".pkm" });
}

describe("the command line", () => {
  it("keeps a path one argument, whatever is in it", () => {
    const paths = { in: "a b; $(c) '{out}' $&", out: "o" };
    const command = new CommandLine(`"my decoder" -i={in} 'x > y' {out}`);
    expect([command.program, ...command.argumentsFor(paths)]).toEqual(["my decoder", `-i=${paths.in}`, "x > y", "o"]);
  });

  it.each([
    ["decoder {in} > {out}", "runs no shell"],
    ["decoder {in} | cat", "runs no shell"],
    ["decoder '{in}", "quote is not closed"],
    [" ", "needs a command"],
    ["{in}", "must start with the decoder"],
  ])("refuses %j", (text, message) => expect(() => new CommandLine(text)).toThrow(message));
});

describe("a run", { timeout: 60_000 }, () => {
  it("gets the input as a file or on standard input", async () => {
    expect((await answerOf("cat {in}")).stdout).toBe("content");
    expect((await answerOf("cat")).stdout).toBe("content");
    expect((await answerOf("echo {in} $HOME")).stdout).toBe("{in} $HOME\n");
  });

  it("ends the children that the decoder leaves behind, also at the time limit", async () => {
    const left = await answerOf("sh -c 'sleep 100 & echo $!'");
    const stuck = await answerOf("sh -c 'sleep 100 & echo $!; wait'", 0.5);
    expect([left.exitCode, deathOf(stuck, 0.5).oracle]).toEqual([0, "hang"]);
    for (const { stdout } of [left, stuck]) {
      expect(stdout).toMatch(/^\d+\n$/);
      await vi.waitFor(() => expect(isAlive(stdout)).toBe(false), 10_000);
    }
  });

  it("keeps only both ends of a flood", async () => {
    const { stdout } = await answerOf("sh -c 'echo first; head -c 5000000 /dev/zero; echo last'");
    expect(stdout.replaceAll("\0", "")).toBe("first\n\n[4,934,475 bytes left out]\nlast\n");
  });

  it("sees a signal, also behind a script", async () => {
    expect(deathOf(await answerOf("sh -c 'kill -SEGV $$'"), 1).cause).toBe("SIGSEGV");
    expect(deathOf(await answerOf("sh -c 'exit 139'"), 1).cause).toBe("SIGSEGV");
    expect(deathOf(await answerOf("sh -c 'exit 255'"), 1)).toBeUndefined();
  });

  it.each([
    ["./no/such", "there is no such file"],
    ["./package.json", "it is not an executable file"],
    ["package.json", "write ./package.json"],
  ])("says why %s cannot start", (command, reason) => expect(answerOf(command)).rejects.toThrow(reason));
});

describe("grouping", () => {
  const report = (address, caller) => `noise
==${address}==ERROR: AddressSanitizer: heap-buffer-overflow on address 0x${address} at pc 0x${address}
    #0 0x${address} in __asan_memcpy (/bin/d+0x4a) (BuildId: ab12)
    #1 0x${address} in img::row(char const*, int) /src/row.cc:${address}:5
    #2 0x${address} in ${caller} /src/read.c:9
    #3 0x${address}  (/bin/d+0x11f0)
    #4 0x${address} in main /src/main.c:3

allocated by thread T0 here:
    #0 0x1 in other /src/other.c:1
`;

  it("puts sanitizer reports together by their kind and top frames", () => {
    const cause = "AddressSanitizer: heap-buffer-overflow in img::row(char const*, int), from read8, from d+0x11f0";
    expect([report(11, "read8"), report(22, "read8")].map((text) => sanitizerFault(text).cause)).toEqual([
      cause,
      cause,
    ]);
    expect(sanitizerFault(report(11, "read16")).cause).not.toBe(cause);
    expect(sanitizerFault("d.c:4:9: runtime error: shift exponent 40 is too large").cause).toBe(
      "UndefinedBehaviorSanitizer: shift exponent N is too large in d.c:4:9",
    );
    expect(sanitizerFault("decoder: runtime error: bad file")).toBeUndefined();
  });

  it("lets the user's sanitizer options win", () => {
    expect(sanitizerEnvironment({ ASAN_OPTIONS: "detect_leaks=1" }, true).ASAN_OPTIONS).toMatch(/:detect_leaks=1$/);
  });

  it("puts refusals together by their words", () => {
    const causeOf = (stderr) => refusalOf({ exitCode: 1, stdout: "", stderr }).cause;
    expect(causeOf("{in}: error: chunk 'abXY' at 0x1f\nbye")).toBe(causeOf("{in}: error: chunk 'zz' at 77\nbye"));
    expect(causeOf("too wide")).not.toBe(causeOf("too high"));
  });

  it("tells rounding, alpha, colours and size apart", () => {
    const picture = (...colors) => ({
      width: colors.length,
      height: 1,
      model: "rgba8888",
      pixels: Uint32Array.from(colors),
    });
    const ours = picture(0xff0000ff, 0x11223300);
    const causeOf = (...colors) => pixelFault(ours, exportPng(picture(...colors)))?.cause;
    expect(causeOf(0xff0000ff, 0x99999900)).toBeUndefined();
    expect(causeOf(0xf80000ff, 0)).toBe("colours differ slightly");
    expect(causeOf(0xff0000ff, 0x112233ff)).toBe("alpha differs");
    expect(causeOf(0x0000ffff, 0x112233ff)).toBe("colours differ");
    expect(causeOf(0xff0000ff)).toBe("the size differs");
    expect(pixelFault(ours, exportPng(ours).subarray(0, 45)).cause).toBe("its PNG is damaged");
  });
});
