// The line to the extension host.
import { useLayoutEffect } from 'preact/hooks';
import type { FromWebview, ToWebview } from '../../src/panels/messages';

declare function acquireVsCodeApi(): { postMessage(message: FromWebview): void };

const editor = acquireVsCodeApi();

export function post(message: FromWebview): void {
  editor.postMessage(message);
}

/** Hears the host for as long as the component lives. The first render's `listener` is kept. */
export function useHostMessages(listener: (message: ToWebview) => void): void {
  useLayoutEffect(() => {
    const hear = (event: MessageEvent<ToWebview>): void => listener(event.data);
    window.addEventListener('message', hear);
    return (): void => window.removeEventListener('message', hear);
  }, []);
}
