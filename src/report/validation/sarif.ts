// https://docs.oasis-open.org/sarif/sarif/v2.1.0/sarif-v2.1.0.html
import { isAbsolute, sep } from "node:path";
import type { Finding } from "../../core/finding.js";
import { printable } from "../../core/printable.js";
import { hex } from "../../core/wording.js";
import { kindOf } from "../../formats/catalogue.js";
import { systemPath } from "../../system/file-name.js";
import { Spool } from "../../system/spool.js";
import { printableJson } from "../printable-json.js";
import type { Report } from "../report.js";
import type { Summary } from "./summary.js";
import { TOOL, type WriterFactory } from "./writer.js";

const SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json";

interface ArtifactLocation {
  uri: string;
  index: number;
}

/** Escapes bytes, not characters, so that a name that is not UTF-8 survives. */
function uriOf(path: string): string {
  const bytes = Buffer.from(systemPath(path.replaceAll(sep, "/"))).toString("latin1");
  const escaped = bytes.replace(/[^\w./~-]/g, (byte) => `%${hex(byte.charCodeAt(0))}`);
  return isAbsolute(path) ? `file:///${escaped.replace(/^\/+/, "")}` : escaped;
}

function resultOf(finding: Finding, artifactLocation: ArtifactLocation, strict?: boolean): object {
  const { code, severity, message, offset, length, line, column } = finding;
  return {
    ruleId: code,
    level: strict && severity === "warning" ? "error" : severity,
    // Square brackets would start a link.
    message: { text: printable(message).replace(/[[\]]/g, "\\$&") },
    locations: [
      {
        physicalLocation: {
          artifactLocation,
          region: { byteOffset: offset, byteLength: length, startLine: line, startColumn: column },
        },
      },
    ],
  };
}

function artifactOf({ size, sha256, format, verdict }: Report, location: ArtifactLocation): object {
  const content = sha256 ? { length: size, hashes: { "sha-256": sha256 } } : {};
  return { location, roles: ["analysisTarget"], ...content, properties: { format, verdict } };
}

function rulesOf({ codes }: Summary): object[] {
  return Object.entries(codes).map(([id, { severity }]) => {
    const kind = kindOf(id);
    const texts = kind && {
      shortDescription: { text: kind.title },
      fullDescription: { text: kind.explanation },
      help: { text: kind.explanation },
    };
    return { id, ...texts, defaultConfiguration: { level: severity } };
  });
}

export const sarifWriter: WriterFactory = (write, { settings = {} }) => {
  const artifacts = new Spool();
  let files = 0;
  let results = 0;
  const item = (value: object, index: number): string => `${index > 0 ? "," : ""}\n${printableJson(value)}`;
  write(`{"$schema":"${SCHEMA}","version":"2.1.0","runs":[{"results":[`);
  return {
    add({ report }) {
      const location = { uri: uriOf(report.path), index: files };
      artifacts.add(item(artifactOf(report, location), files++));
      for (const finding of report.findings) write(item(resultOf(finding, location, settings.strict), results++));
    },
    finish(summary) {
      write('\n],"artifacts":[');
      artifacts.drain(write);
      const rest = {
        tool: { driver: { ...TOOL, rules: rulesOf(summary) } },
        invocations: [{ executionSuccessful: summary.complete }],
        properties: { settings, summary },
      };
      write(`\n],\n${printableJson(rest).slice(1)}]}\n`);
    },
  };
};
