// What may be typed next in the Debug Console.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { REGISTERS } from '../hardware/registers';
import { FUNCTIONS } from '../language/semantics/functions';
import type { Global } from '../language/semantics/names';
import { keywordsAt, WAIT_CONDITIONS } from '../language/vocabulary';
import {
  hardwareItem,
  hardwareRows,
  hostValues,
  sequenceValues,
  type FrameContext,
} from './evaluation';
import { RequestError } from './requestError';
import type { Item as Row } from './variables/item';
import { rowsOf, rowsStartingPaths, stepOf } from './variables/paths';

type Item = DebugProtocol.CompletionItem;

const HELP: Item = { label: 'help', type: 'keyword', detail: 'What can be typed here' };

/** `before` is the line up to the cursor. */
export function completionsFor(before: string, context: FrameContext): Item[] {
  const start = before.search(/(?<!\p{ID_Continue})\p{ID_Continue}*$/u);
  const typed = before.slice(start).toLowerCase();
  const labels = new Set<string>();
  const [, path] = /([a-z][\w.]*)\.$/i.exec(before.slice(0, start)) ?? [];
  const preceding = before.slice(0, start).trim().toLowerCase();
  return (path ? fieldsOf(path, context) : candidates(preceding, context))
    .filter(({ label }) => label.toLowerCase().includes(typed))
    .filter(({ label, type }) => labels.size < labels.add(`${type} ${label}`).size);
}

function fieldsOf(path: string, context: FrameContext): Item[] {
  try {
    const parent = hardwareItem(path, context);
    return (parent ? rowsOf(parent) : []).map(rowCompletion);
  } catch (error) {
    if (error instanceof RequestError) return [];
    throw error;
  }
}

function rowCompletion(row: Row): Item {
  return { label: stepOf(row), type: 'property', detail: row.type };
}

function candidates(preceding: string, context: FrameContext): Item[] {
  const { names, file } = context.machine.program;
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
  if (preceding === 'load') return globals('sequence', 'class');
  if (preceding === 'write' || /\bread\s*\($/.test(preceding)) return registers;
  if (preceding === 'wait') {
    return Object.entries(WAIT_CONDITIONS).map(([label, detail]) => ({
      label,
      type: 'enum',
      detail,
    }));
  }
  const locals = [
    ...sequenceValues(context),
    ...hostValues(context),
    ...(context.consoleVariables ?? []),
  ];
  const keywords = preceding === '' ? keywordsAt('host') : [];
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
    ...rowsStartingPaths(hardwareRows(context)).map(rowCompletion),
    ...(preceding === '' ? [HELP] : []),
    ...keywords.map(({ word, usage }): Item => ({ label: word, type: 'keyword', detail: usage })),
  ];
}
