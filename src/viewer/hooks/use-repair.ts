import { useEffect, useState } from "preact/hooks";
import type { OpenedFile } from "../model/opened-file.js";
import { mayNeedRepair, type Proposal, refusalOf } from "../repair/proposal.js";
import { repairInWorker } from "../repair/worker.js";

/** Undefined while the repair is under way, and for a file that needs none. */
export function useRepair(file: OpenedFile): Proposal | undefined {
  const [proposal, setProposal] = useState(() => refusalOf(file));
  useEffect(
    () => (mayNeedRepair(file) && !refusalOf(file) ? repairInWorker(file.source, setProposal) : undefined),
    [file],
  );
  return proposal;
}
