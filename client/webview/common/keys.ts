import { useLayoutEffect } from 'preact/hooks';

/** By key, as in `ArrowUp`, `Shift+F7` or `Ctrl+g`. On a Mac, `Ctrl` is also the Command key. */
export type KeyMap = Record<string, () => void>;

/** Runs the key's action, if it has one, and says whether it did. */
export function dispatchKey(event: KeyboardEvent, keys: KeyMap): boolean {
  const action = keys[keyName(event)];
  if (!action) return false;
  claim(event);
  action();
  return true;
}

/** Keys that work wherever in the panel the focus is. */
export function usePanelKeys(keys: KeyMap): void {
  useLayoutEffect(() => {
    const hear = (event: KeyboardEvent): void => void dispatchKey(event, keys);
    document.addEventListener('keydown', hear);
    return (): void => document.removeEventListener('keydown', hear);
  });
}

/** Keeps an event from the browser and from the editor, which hears all that reaches the window. */
export function claim(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

function keyName({ key, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const isSymbol = key.length === 1 && key.toLowerCase() === key.toUpperCase();
  const parts = [
    (ctrlKey || metaKey) && 'Ctrl',
    altKey && 'Alt',
    shiftKey && !isSymbol && 'Shift',
    key.length === 1 ? key.toLowerCase() : key,
  ];
  return parts.filter(Boolean).join('+');
}
