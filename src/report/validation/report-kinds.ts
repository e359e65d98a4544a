import { extname } from "node:path";
import { UsageError } from "../../core/errors.js";
import type { WriterFactory } from "./writer.js";

export interface ReportKind {
  extensions: readonly string[];
  showsThumbnails?: boolean;
  load(): Promise<WriterFactory>;
}

const KINDS: readonly ReportKind[] = [
  { extensions: [".json"], load: async () => (await import("./json.js")).jsonWriter },
  { extensions: [".jsonl", ".ndjson"], load: async () => (await import("./json.js")).jsonLinesWriter },
  { extensions: [".csv"], load: async () => (await import("./csv.js")).csvWriter },
  { extensions: [".md", ".markdown"], load: async () => (await import("./markdown.js")).markdownWriter },
  { extensions: [".xml", ".junit"], load: async () => (await import("./junit.js")).junitWriter },
  { extensions: [".sarif"], load: async () => (await import("./sarif.js")).sarifWriter },
  {
    extensions: [".html", ".htm"],
    showsThumbnails: true,
    load: async () => (await import("./html/writer.js")).htmlWriter,
  },
];

export const REPORT_EXTENSIONS: string = KINDS.map(({ extensions }) => extensions[0]).join(" ");

export function reportKindOf(path: string): ReportKind {
  const extension = extname(path.toLowerCase().replace(/\.sarif\.json$/, ".sarif"));
  const kind = KINDS.find(({ extensions }) => extensions.includes(extension));
  if (kind) return kind;
  throw new UsageError(`${path}: a report's extension chooses its format; use one of ${REPORT_EXTENSIONS}`);
}
