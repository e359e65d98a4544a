import { join } from "node:path";
import { externalMarkdown, externalTerminal, makeExternalReport } from "../../../fuzz/external/report.js";
import type { WorkingFolder } from "../../../fuzz/folder/working-folder.js";
import { junitReport } from "../../../fuzz/report/junit.js";
import { markdownReport } from "../../../fuzz/report/markdown.js";
import { makeFuzzReport } from "../../../fuzz/report/report.js";
import { terminalReport } from "../../../fuzz/report/terminal.js";
import { printableJson } from "../../report/printable-json.js";
import { print } from "../../system/print.js";
import { colorsFor } from "../../system/terminal.js";
import { Exit, raiseExitCode } from "../shared/exit-code.js";

/** Writes a folder's reports into it, prints one, and sets the exit code. */
export async function publish(folder: WorkingFolder, { json }: { json?: boolean }): Promise<void> {
  const external = folder.state.read.exec === undefined ? undefined : makeExternalReport(folder);
  const report = external ?? makeFuzzReport(folder);
  const jsonText = `${printableJson(report, 2)}\n`;
  folder.write("report.json", jsonText);
  folder.write("report.md", external ? externalMarkdown(external) : markdownReport(report));
  folder.write("report.xml", junitReport(report));
  raiseExitCode(report.failures.length > 0 ? Exit.damaged : Exit.ok);
  if (json) return print(jsonText);
  const [details, colors] = [join(folder.path, "report.md"), colorsFor(process.stdout)];
  await print(external ? externalTerminal(external, details, colors) : terminalReport(report, details, colors));
}
