import { UsageError } from "../../core/errors.js";
import { type Finding, type FindingKind, isRefusal, verdictOf } from "../../core/finding.js";
import { generalFindings } from "../../core/general-findings.js";
import { catalogue } from "../../formats/catalogue.js";
import type { Report } from "../../report/report.js";

const SUGGESTIONS = 3;

function unknownCode(code: string): UsageError {
  const words = code.split(/[^a-z\d]+/).filter(Boolean);
  const likeness = (known: string): number => words.filter((word) => known.includes(word)).length;
  const best = Math.max(1, ...catalogue.map((kind) => likeness(kind.code)));
  const near = catalogue.filter((kind) => likeness(kind.code) === best).slice(0, SUGGESTIONS);
  const hint = near.length > 0 ? ` (did you mean ${near.map((kind) => kind.code).join(" or ")}?)` : "";
  return new UsageError(`no finding has the code "${code}"${hint}; kt-validate --explain lists them all`);
}

/** The kinds that a code names, or a family such as `pkm.stream` or `evidence.*`. */
export function kindsNamed(pattern: string): FindingKind[] {
  const name = pattern.trim().toLowerCase();
  const exact = catalogue.filter(({ code }) => code === name);
  const family = `${name.replace(/\.?\*?$/, "")}.`;
  const kinds = exact.length > 0 ? exact : catalogue.filter(({ code }) => code.startsWith(family));
  if (kinds.length === 0) throw unknownCode(name);
  return kinds;
}

/** A proof stands in for the errors that it caused, so dropping it with its family would pass a broken file. */
function kindsToIgnore(pattern: string): FindingKind[] {
  const kinds = kindsNamed(pattern);
  const isProof = ({ code, severity }: FindingKind): boolean => severity === "error" && code.startsWith("evidence.");
  return kinds.length > 1 ? kinds.filter((kind) => !isProof(kind)) : kinds;
}

export function ignoredCodes(patterns: readonly string[] = []): string[] {
  const kinds = patterns.flatMap((list) => list.split(",")).flatMap(kindsToIgnore);
  const refusal = kinds.find(isRefusal);
  if (refusal)
    throw new UsageError(`${refusal.code} cannot be ignored: such a file is not checked, so it is not valid`);
  return [...new Set(kinds.map(({ code }) => code))].sort();
}

/** The verdict follows the findings that remain. */
export function withoutCodes(report: Report, codes: readonly string[]): Report {
  const countsIgnored = ({ code, message }: Finding): boolean =>
    code === generalFindings.moreFindings.code && message.split(" ").some((word) => codes.includes(word));
  const findings = report.findings.filter((finding) => !codes.includes(finding.code) && !countsIgnored(finding));
  if (findings.length === report.findings.length) return report;
  return { ...report, verdict: verdictOf(report.format !== null, findings), findings };
}
