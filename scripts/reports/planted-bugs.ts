// Usage: npx tsx scripts/reports/planted-bugs.ts --full [--runs N] [--seeds N] [--setup NAME]... [--finished] Needs a build.
// Finished trials are kept in bench/build/planted/, so it can be stopped and started again. --finished reports on those alone.
// Remove that folder after a change to the code.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { Witnesses } from "../../bench/planted/builds.js";
import { limitOf, plantedReport, type Results } from "../../bench/planted/table.js";
import { revealedByCorpus, runTrial, SETUPS, type Setup } from "../../bench/planted/trial.js";
import { plantedBugs } from "../../fuzz/planted/index.js";
import { bundledSeeds } from "../../fuzz/seeds.js";
import { writeOutput } from "../../src/system/output-file.js";

const { values } = parseArgs({
  options: {
    full: { type: "boolean" },
    finished: { type: "boolean" },
    runs: { type: "string", default: "200000" },
    seeds: { type: "string", default: "5" },
    setup: { type: "string", multiple: true, default: Object.keys(SETUPS).reverse() },
  },
});

const pathOf = (name: string): string => `bench/build/planted/${name}.json`;

async function kept<Value>(name: string, make: () => Promise<Value>): Promise<Value> {
  const path = pathOf(name);
  if (!existsSync(path)) {
    console.error(`planted bugs: ${name}`);
    writeOutput(path, JSON.stringify(await make()), { force: true });
  }
  return JSON.parse(readFileSync(path, "utf8"));
}

async function measure(witnesses: Witnesses): Promise<Results> {
  const seeds = bundledSeeds("corpus");
  const runs = Number(values.runs);
  const revealed = await kept("revealed", () => revealedByCorpus({ bugs: plantedBugs, seeds, witnesses }));
  const bugs = plantedBugs.filter(({ id }) => !revealed.includes(id));
  const trials: Results["trials"] = { bytes: [], structure: [], feedback: [] };
  for (let seed = 1; seed <= Number(values.seeds); seed++) {
    for (const setup of values.setup as Setup[]) {
      const limit = limitOf(setup, runs);
      const name = `${setup}-${seed}-${limit}`;
      if (values.finished && !existsSync(pathOf(name))) continue;
      trials[setup].push(await kept(name, () => runTrial({ bugs, seeds, witnesses }, setup, seed, limit)));
    }
  }
  return { runs, revealed, trials };
}

if (values.full) {
  const witnesses = new Witnesses();
  const results = await measure(witnesses).finally(() => witnesses.close());
  if (Object.values(results.trials).every((finds) => finds.length > 0)) {
    writeFileSync("reports/planted-bugs.md", plantedReport(results, plantedBugs));
    writeFileSync("reports/planted-bugs.json", `${JSON.stringify(results)}\n`);
  }
} else console.log("reports/planted-bugs.md takes 5 million runs: npx tsx scripts/reports/planted-bugs.ts --full");
