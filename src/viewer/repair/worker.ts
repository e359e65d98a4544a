import type { FileSource } from "../embedding.js";
import { type Proposal, propose } from "./proposal.js";

/** The page is one script. It runs again as the worker, so the core is not in the page twice. */
const pageScript = globalThis.document?.currentScript?.textContent ?? "";

export function serveRepairs(): void {
  self.onmessage = ({ data }: MessageEvent<FileSource>) => self.postMessage(propose(data));
}

/** Repairs off the main thread, so that a long search never freezes the page. Gives a function that cancels. */
export function repairInWorker(source: FileSource, done: (proposal: Proposal) => void): () => void {
  const address = URL.createObjectURL(new Blob([pageScript], { type: "text/javascript" }));
  const worker = new Worker(address);
  const stop = (): void => {
    worker.terminate();
    URL.revokeObjectURL(address);
  };
  const finish = (proposal: Proposal): void => {
    stop();
    done(proposal);
  };
  worker.onmessage = ({ data }: MessageEvent<Proposal>) => finish(data);
  worker.onerror = ({ message = "the browser refused to run it" }) =>
    finish({ actions: [{ code: "error", message: `the repair stopped: ${message}` }], pictures: [] });
  worker.postMessage(source);
  return stop;
}
