import { validate } from "@actions/languageservice";
import { TextDocument } from "vscode-languageserver-textdocument";

let documents = 0;

/** The complaints of GitHub's linter. It caches by address, so each text gets a new one. */
export async function lintWorkflow(text) {
  const address = `file:///.github/workflows/${++documents}.yml`;
  return (await validate(TextDocument.create(address, "yaml", 1, text))).map(({ message }) => message);
}
