import type { VNode } from "preact";
import { useCallback, useEffect, useErrorBoundary, useRef, useState } from "preact/hooks";
import { DEFAULT_MAX_BYTES } from "../../core/options.js";
import { printable } from "../../core/printable.js";
import { VERSION } from "../../core/version.js";
import { formats } from "../../formats/registry.js";
import type { FileSource } from "../embedding.js";
import { useFileDrop } from "../hooks/use-file-drop.js";
import { type OpenedFile, openFile } from "../model/opened-file.js";
import { FileSummary } from "./file-summary.js";
import { KeyHelp } from "./key-help.js";
import { Workspace } from "./workspace.js";

const messageOf = (error: unknown): string => printable(error instanceof Error ? error.message : String(error));

/** Lets the page say what it is about to do before the work blocks it. A hidden tab draws no frames. */
const nextFrame = (): Promise<unknown> =>
  new Promise((resolve) => (document.hidden ? setTimeout(resolve) : requestAnimationFrame(() => setTimeout(resolve))));

async function readChosen(file: File): Promise<FileSource> {
  if (file.size > DEFAULT_MAX_BYTES) throw new Error("it is larger than 2 GiB; kt-carve streams a file of any size");
  return { name: file.name, options: {}, bytes: new Uint8Array(await file.arrayBuffer()) };
}

function toggleTheme(): void {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

function Welcome({ onChoose }: { onChoose(): void }): VNode {
  return (
    <main class="welcome">
      <h2>Drop a file here</h2>
      <p>See what every byte means, which pixels it makes, and where a damaged file goes wrong.</p>
      <button type="button" class="primary" onClick={onChoose}>
        Choose a file
      </button>
      <p class="quiet">{formats.map(({ title }) => title).join(" · ")}</p>
      <p class="quiet">The file is read in this page. Nothing is uploaded.</p>
    </main>
  );
}

export function App({ embedded }: { embedded?: FileSource }): VNode {
  const [opened, setOpened] = useState<{ file: OpenedFile; serial: number }>();
  const [notice, setNotice] = useState<{ text: string; isError?: boolean }>();
  const [crash, recover] = useErrorBoundary();
  const picker = useRef<HTMLInputElement>(null);

  const open = useCallback(async (input: File | FileSource): Promise<void> => {
    const name = printable(input.name);
    setNotice({ text: `Reading ${name}…` });
    try {
      await nextFrame();
      const file = openFile(input instanceof File ? await readChosen(input) : input);
      setOpened((old) => ({ file, serial: (old?.serial ?? 0) + 1 }));
      setNotice(undefined);
      recover();
      document.title = `${name} · kt-forensics`;
    } catch (error) {
      setNotice({ text: `Cannot open ${name}: ${messageOf(error)}`, isError: true });
    }
  }, []);
  const isDragging = useFileDrop(open);
  useEffect(() => void (embedded && open(embedded)), [embedded, open]);

  const onPicked = (): void => {
    const [file] = picker.current!.files ?? [];
    if (file) void open(file);
    picker.current!.value = "";
  };
  const choose = (): void => picker.current?.click();
  const shown = crash
    ? { text: `This is a bug in kt-forensics ${VERSION}: ${messageOf(crash)}`, isError: true }
    : notice;
  return (
    <>
      <header class="top">
        {opened ? <FileSummary file={opened.file} onOpen={open} /> : <h1 class="about">kt-forensics</h1>}
        <button type="button" onClick={choose}>
          Open…
        </button>
        <button type="button" title="Switch between light and dark" onClick={toggleTheme}>
          Theme
        </button>
        <KeyHelp />
        <input ref={picker} type="file" hidden onChange={onPicked} />
      </header>
      {shown && (
        <p class={shown.isError ? "notice failed" : "notice"} role="alert">
          {shown.text}
        </p>
      )}
      {opened && !crash && <Workspace key={opened.serial} file={opened.file} onOpen={open} />}
      {!opened && !embedded && <Welcome onChoose={choose} />}
      {isDragging && <div class="drop-zone">Drop to inspect</div>}
    </>
  );
}
