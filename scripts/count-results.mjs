// Plain JavaScript, because it must still report when the install has failed.
import { readFileSync } from "node:fs";

const [resultsPath, testExitCode, failedSteps] = process.argv.slice(2);
const {
  numPassedTests = 0,
  numFailedTests = 0,
  numPendingTests = 0,
} = JSON.parse(readFileSync(resultsPath, "utf8") || "{}");

// A test file that cannot be loaded fails the run without failing any test.
const failed = Math.max(numFailedTests, testExitCode === "0" ? 0 : 1) + Number(failedSteps);
if (numPendingTests > 0) console.log(`${numPendingTests} skipped`);
console.log(`${numPassedTests} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
