import { useLayoutEffect } from "preact/hooks";

/** Keys that work anywhere on the page but in a text box or a dialog. */
export function useShortcuts(shortcuts: Readonly<Record<string, () => void>>): void {
  useLayoutEffect(() => {
    const handle = (event: KeyboardEvent): void => {
      const isTyping = event.target instanceof Element && event.target.closest("input[type=text], select, dialog");
      const act = shortcuts[event.key];
      if (!act || isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      act();
    };
    window.addEventListener("keydown", handle);
    return () => window.removeEventListener("keydown", handle);
  }, [shortcuts]);
}
