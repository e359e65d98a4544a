import type { Span } from "./node.js";

export type Severity = "error" | "warning" | "note";

export type Verdict = "valid" | "damaged" | "unrecognized" | "refused";

/** A run of pixels in reading order: `first` is y * width + x. */
export interface PixelRange {
  first: number;
  count: number;
}

export interface Finding extends Span {
  code: string;
  severity: Severity;
  /** What was found, what was expected, and what it does to the picture. */
  message: string;
  /** For text formats, counted from 1. */
  line?: number;
  column?: number;
  /** The pixels it affects; `image` is an index into the file's images. */
  pixels?: PixelRange & { image: number };
}

/** An entry of the catalogue behind `kt-validate --explain` and docs/findings.md. */
export interface FindingKind {
  code: string;
  severity: Severity;
  title: string;
  /** What the rule is, what usually breaks it, and what to do about it. */
  explanation: string;
}

/** A limit or an unreadable path says nothing of the file itself. */
export const isRefusal = ({ code }: { code: string }): boolean => code.startsWith("limit.") || code.startsWith("io.");

export function verdictOf(recognized: boolean, findings: readonly Finding[]): Verdict {
  if (findings.some(isRefusal)) return "refused";
  if (!recognized) return "unrecognized";
  return findings.some(({ severity }) => severity === "error") ? "damaged" : "valid";
}
