import type { VNode } from 'preact';

/** A sentence in which backticks mark code. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split('`').map((part, i) => (i % 2 ? <code>{part}</code> : part))}</>;
}
