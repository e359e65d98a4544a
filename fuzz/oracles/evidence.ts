import { check, checkWithTree } from "../../src/formats/check.js";
import { type Oracle, Violation } from "./oracle.js";
import { anyUnread } from "./repair.js";
import { expectInside } from "./tree.js";

export const evidenceOracle: Oracle = {
  name: "evidence",
  every: 16,
  check(subject) {
    const { bytes, options, decoded, random } = subject;
    const settings = { ...options, outline: true, unread: anyUnread(subject) };
    const { verdict, findings } = (random.oneIn(8) ? checkWithTree : check)(bytes, settings);
    if (verdict === "valid" && decoded.verdict !== "valid")
      throw new Violation(`a file that is ${decoded.verdict} is called valid`);
    for (const finding of findings) {
      expectInside(finding, bytes.length, finding.code);
      subject.note("code", finding.code);
    }
  },
};
