import type { Node } from "../../core/node.js";
import type { OpenedFile } from "./opened-file.js";
import { resolve, type Selection, type Target } from "./selection.js";

export interface ViewState {
  selection?: Selection;
  /** The picture on display; undefined for the gallery, or when there is none. */
  picture?: number;
  /** The fields that the user unfolded. */
  opened: ReadonlySet<Node>;
  /** Those and the ones around the selection, which fold again when it moves away. */
  unfolded: ReadonlySet<Node>;
}

export type Action =
  | { type: "select"; target: Target; inTree?: boolean }
  | { type: "fold"; node: Node; open: boolean }
  | { type: "show"; picture?: number }
  | { type: "clear" };

export type Dispatch = (action: Action) => void;

/** Small structures are unfolded from the start, until about this many rows show. */
const FIRST_ROWS = 24;

export const isGallery = ({ entries, pictures }: OpenedFile): boolean =>
  pictures.infos.length > 1 || (entries.length > 0 && pictures.infos.length > 0);

function firstUnfolded(root: Node): Set<Node> {
  const unfolded = new Set<Node>();
  const queue = [...(root.children ?? [])];
  let rows = queue.length;
  for (const node of queue) {
    const children = node.children ?? [];
    if (children.length === 0 || rows + children.length > FIRST_ROWS) continue;
    rows += children.length;
    unfolded.add(node);
    queue.push(...children);
  }
  return unfolded;
}

export function initialState(file: OpenedFile): ViewState {
  const opened = firstUnfolded(file.fields.root);
  return { opened, unfolded: opened, picture: file.pictures.infos.length > 0 && !isGallery(file) ? 0 : undefined };
}

function select(file: OpenedFile, state: ViewState, target: Target, inTree = false): ViewState {
  const selection = resolve(file, target, state.picture);
  const path = selection.node ? file.fields.pathTo(selection.node) : [];
  const around = selection.packets.length > 0 ? path : path.slice(0, -1);
  // Rows must not move under someone who is working in the tree.
  const opened = inTree ? state.unfolded : state.opened;
  return { selection, picture: selection.picture ?? state.picture, opened, unfolded: new Set([...opened, ...around]) };
}

function fold(state: ViewState, node: Node, open: boolean): ViewState {
  const opened = new Set(state.unfolded);
  if (open) opened.add(node);
  else opened.delete(node);
  return { ...state, opened, unfolded: opened };
}

/** Takes the tree and the bytes to a picture of an archive, without lighting all its pixels. */
function show(file: OpenedFile, state: ViewState, picture?: number): ViewState {
  if (picture === undefined) return { ...state, picture };
  const { offset } = file.pictures.infos[picture]!;
  return select(file, { ...state, picture }, { kind: "byte", offset });
}

export function reduce(file: OpenedFile, state: ViewState, action: Action): ViewState {
  switch (action.type) {
    case "select":
      return select(file, state, action.target, action.inTree);
    case "fold":
      return fold(state, action.node, action.open);
    case "show":
      return show(file, state, action.picture);
    case "clear":
      return { ...state, selection: undefined };
  }
}

/** The place in the file's findings of the one that is selected. */
export function chosenFinding({ findings }: OpenedFile, { selection }: ViewState): number | undefined {
  return selection?.target.kind === "finding" ? findings.indexOf(selection.target.finding) : undefined;
}
