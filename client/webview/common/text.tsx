import type { VNode } from 'preact';

/** A sentence in which backticks mark code. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split('`').map((part, i) => (i % 2 ? <code>{part}</code> : part))}</>;
}

/** `0300` gives `03 00`. */
export function spacedBytes(digits: string): string {
  return digits.replace(/..(?!$)/g, '$& ');
}
