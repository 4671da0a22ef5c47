// What may be typed next in the Debug Console.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { REGISTERS } from '../hardware/registers';
import { FUNCTIONS } from '../language/semantics/functions';
import type { Global } from '../language/semantics/names';
import { keywordsAt, WAIT_CONDITIONS } from '../language/vocabulary';
import { hostValues, sequenceValues, type FrameContext } from './evaluation';

type Item = DebugProtocol.CompletionItem;

/** `before` is the line up to the cursor. */
export function completionsFor(before: string, view: FrameContext): Item[] {
  const start = before.search(/(?<!\p{ID_Continue})\p{ID_Continue}*$/u);
  const typed = before.slice(start).toLowerCase();
  const labels = new Set<string>();
  return candidates(before.slice(0, start).trim().toLowerCase(), view)
    .filter(({ label }) => label.toLowerCase().includes(typed))
    .filter(({ label, type }) => labels.size < labels.add(`${type} ${label}`).size);
}

function candidates(context: string, view: FrameContext): Item[] {
  const { names, file } = view.machine.program;
  const globals = (kind: Global['kind'], type: Item['type']): Item[] =>
    names
      .globalsSeenFrom(file)
      .filter((definition) => definition.kind === kind)
      .map(({ name }) => ({ label: name.text, type, detail: kind }));
  const registers = REGISTERS.map(({ name, summary }): Item => ({
    label: name,
    type: 'property',
    detail: summary,
  }));
  if (context === 'load') return globals('sequence', 'class');
  if (context === 'write' || /\bread\s*\($/.test(context)) return registers;
  if (context === 'wait') {
    return Object.entries(WAIT_CONDITIONS).map(([label, detail]) => ({
      label,
      type: 'enum',
      detail,
    }));
  }
  const locals = [...sequenceValues(view), ...hostValues(view), ...(view.extra ?? [])];
  const keywords = context === '' ? keywordsAt('host') : [];
  return [
    ...locals.map(([label]): Item => ({ label, type: 'variable' })),
    ...globals('constant', 'value'),
    ...globals('routine', 'function'),
    ...FUNCTIONS.map(({ name, summary }): Item => ({
      label: name,
      type: 'function',
      detail: summary,
    })),
    ...registers,
    ...keywords.map(({ word, usage }): Item => ({ label: word, type: 'keyword', detail: usage })),
  ];
}
