import { useLayoutEffect, useState } from "preact/hooks";

/** Takes a file dropped anywhere on the page. True while one is being dragged over it. */
export function useFileDrop(onFile: (file: File) => void): boolean {
  const [isOver, setOver] = useState(false);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = (type: "dragover" | "dragleave" | "drop", handle: (event: DragEvent) => void): void =>
      window.addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes("Files")) return;
          event.preventDefault();
          setOver(type === "dragover");
          handle(event);
        },
        { signal: listening.signal },
      );
    on("dragover", ({ dataTransfer }) => Object.assign(dataTransfer!, { dropEffect: "copy" }));
    on("dragleave", ({ relatedTarget }) => setOver(relatedTarget !== null));
    on("drop", ({ dataTransfer }) => dataTransfer!.files[0] && onFile(dataTransfer!.files[0]));
    return () => listening.abort();
  }, [onFile]);
  return isOver;
}
