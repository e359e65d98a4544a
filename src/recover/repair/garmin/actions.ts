import type { ActionKind } from "../actions.js";

export const garminActions = {
  overwritten: { code: "garmin.overwritten", title: "Bytes that cannot be part of the picture were given up" },
  lzwResumed: { code: "garmin.lzw-resumed", title: "Expansion went on at the next dictionary reset" },
  rewritten: { code: "garmin.rewritten", title: "The block was written anew from its pixels" },
  sections: { code: "prg.sections-closed", title: "Sections got their true lengths, and the program its end" },
  tables: { code: "prg.tables-rebuilt", title: "Tables were written anew for the resources that are left" },
} as const satisfies Record<string, ActionKind>;
