import type { ActionKind } from "../actions.js";

export const aldActions = {
  tables: { code: "ald.tables-rebuilt", title: "The pointer table and the footer were rebuilt from the entries" },
  linksBorrowed: { code: "ald.links-borrowed", title: "File numbers were taken from another volume of the archive" },
  linksCleared: { code: "ald.links-cleared", title: "Impossible links were removed" },
  numbered: { code: "ald.numbers-guessed", title: "Entries whose links are lost were given file numbers" },
  header: { code: "ald.entry-header", title: "An entry's lost header was made anew" },
  size: { code: "ald.entry-size", title: "An entry's size was worked out from its place and content" },
  doubtful: { code: "ald.entry-doubtful", title: "An entry that is no picture is damaged, and was kept as it is" },
  lost: { code: "ald.entry-lost", title: "Nothing usable is left of an entry" },
} as const satisfies Record<string, ActionKind>;
