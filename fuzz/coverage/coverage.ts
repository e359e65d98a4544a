import type { BranchMap } from "./counters.js";

export interface Coverage extends BranchMap {
  /** The numbers of the branches that were taken. */
  reached: number[];
}

export interface FileCoverage {
  path: string;
  reached: number;
  branches: number;
  /** Lines with a branch that was never taken. */
  missedLines: number[];
}

export interface PartCoverage {
  /** A folder of src/formats, and whether its files read or write. */
  part: string;
  reached: number;
  branches: number;
}

const WRITING_FILE = /(^|[/-])(write|pack|compress|encode|encoders|export|rebuild)[/.-]|-writer\./;

export function coverageByFile({ files, reached }: Coverage): FileCoverage[] {
  const taken = new Set(reached);
  let branch = 0;
  return files.map(({ path, lines }) => {
    const missed = lines.filter(() => !taken.has(branch++));
    return { path, reached: lines.length - missed.length, branches: lines.length, missedLines: [...new Set(missed)] };
  });
}

function partOf(path: string): string {
  const [folder = "", ...rest] = path.split("/").slice(2);
  if (rest.length === 0) return "detection";
  if (rest[0]!.startsWith("carving")) return `${folder} carving`;
  return folder !== "encode" && WRITING_FILE.test(rest.join("/")) ? `${folder} encoder` : folder;
}

export function coverageByPart(files: readonly FileCoverage[]): PartCoverage[] {
  const parts = new Map<string, PartCoverage>();
  for (const { path, reached, branches } of files) {
    const part = partOf(path);
    const sum = parts.get(part) ?? { part, reached: 0, branches: 0 };
    parts.set(part, { part, reached: sum.reached + reached, branches: sum.branches + branches });
  }
  return [...parts.values()].filter(({ branches }) => branches > 0).sort((a, b) => (a.part < b.part ? -1 : 1));
}
