import { constants } from "node:os";
import type { Fault } from "../oracles/oracle.js";
import type { Ending } from "./process-group.js";
import { sanitizerFault } from "./sanitizer.js";

const LONGEST_COMPLAINT = 200;
const WORDS_OF_A_CAUSE = 6;
const FATAL_SIGNALS = ["SIGILL", "SIGTRAP", "SIGABRT", "SIGBUS", "SIGFPE", "SIGSEGV"] as const;
/** A script's shell exits with this plus the signal that ended the decoder. */
const SHELL_SIGNAL_BASE = 128;

/** The line in which a decoder says what went wrong: the last that sounds like an error, or else the last of all. */
function complaintOf({ stderr, stdout }: Pick<Ending, "stderr" | "stdout">): string {
  const lines = (stderr.trim() || stdout.trim()).split("\n");
  const line = lines.findLast((text) => /^(?!\s).*(error|exception|assert|panic|fatal)/i.test(text)) ?? lines.at(-1)!;
  return line.trim().slice(0, LONGEST_COMPLAINT);
}

/** A complaint without its numbers and quotations, which change from file to file. */
function gistOf(complaint: string): string {
  const words = complaint.replace(/\{(in|out)\}|"[^"]*"|(?<!\w)'[^']*'/g, "").match(/\b(?![a-f]+\b)[a-z_]{2,}\b/gi);
  return words?.slice(0, WORDS_OF_A_CAUSE).join(" ") ?? "";
}

const saying = (complaint: string): string => (complaint ? `: ${complaint}` : "");

/** A sanitizer's report, a hang or a crash: what is wrong whatever the file was. */
export function deathOf(ending: Ending, seconds: number): Fault | undefined {
  const reported = sanitizerFault(ending.stderr);
  if (reported) return reported;
  if (ending.timedOut) return { oracle: "hang", cause: "stuck in the decoder", message: `no end within ${seconds} s` };
  const signal =
    ending.signal ?? FATAL_SIGNALS.find((name) => ending.exitCode === SHELL_SIGNAL_BASE + constants.signals[name]);
  if (!signal) return undefined;
  // Only an abort is announced; the last line before any other signal is chance.
  const complaint = signal === "SIGABRT" ? complaintOf(ending) : "";
  return {
    oracle: "crash",
    cause: signal + saying(gistOf(complaint)),
    message: `ended by ${signal}${saying(complaint)}`,
  };
}

/** An exit with an error, as a cause and a message. */
export function refusalOf(ending: Ending): Omit<Fault, "oracle"> {
  const [exit, complaint] = [`exit code ${ending.exitCode}`, complaintOf(ending)];
  return { cause: exit + saying(gistOf(complaint)), message: exit + saying(complaint) };
}
