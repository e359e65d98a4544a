import { loadRecipes } from "../corpus/recipes/load.js";
import type { FindingKind } from "../src/core/finding.js";
import { catalogue } from "../src/formats/catalogue.js";
import { markdownTable } from "../src/report/markdown.js";

const INTRODUCTION = `# Findings

<!-- Made from the catalogue in the code by \`npm run docs\`; edit the code, not this page. -->

Every finding has a stable code. \`kt-validate --explain CODE\` prints the text given here, and \`--ignore CODE\` drops the
finding. The samples are small files in \`corpus/\` that raise it.

| severity | meaning | verdict |
| --- | --- | --- |
| error | A rule of the format is broken, or damage is proved. | \`damaged\`; \`refused\` for \`io.*\` and \`limit.*\` |
| warning | Evidence of damage, or something that some readers reject. | \`valid\`; fails with \`--strict\` |
| note | Worth knowing, and harmless. | unchanged |
`;

const familyOf = ({ code }: FindingKind): string => code.split(".")[0]!;

/** The text of docs/findings.md. */
export async function findingsPage(): Promise<string> {
  const recipes = await loadRecipes();
  const row = ({ code, severity, title, explanation }: FindingKind): string[] => {
    const sample = recipes.find(({ raises }) => raises === code);
    const link = sample ? ` [Sample](../corpus/${sample.path})` : "";
    return [`\`${code}\``, severity, `**${title}.** ${explanation}${link}`.replaceAll("|", "\\|")];
  };
  const families = [...new Set(catalogue.map(familyOf))];
  const sections = families.map((family) => {
    const kinds = catalogue.filter((kind) => familyOf(kind) === family);
    return `## ${family}\n\n${markdownTable(["code", "severity", "meaning"], kinds.map(row))}`;
  });
  const contents = `Families: ${families.map((family) => `[${family}](#${family})`).join(", ")}.\n`;
  return [INTRODUCTION, contents, ...sections].join("\n");
}
