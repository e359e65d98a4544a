/** The branches of one source file. Their counters follow one another in the order of the files. */
export interface BranchFile {
  path: string;
  /** The line of each branch. */
  lines: number[];
}

export interface BranchMap {
  /** A hash of the instrumented sources: coverage can be added up only within one build. */
  build: string;
  files: BranchFile[];
}

/** JSON, defined by the instrumented build, which is the only one that holds this module. */
declare const KT_BRANCH_MAP: string;

export const branchMap: BranchMap = JSON.parse(KT_BRANCH_MAP);

/** Instrumented code adds one to `hits[n]` each time it takes branch n. */
export const hits = new Uint32Array(branchMap.files.reduce((sum, { lines }) => sum + lines.length, 0));
