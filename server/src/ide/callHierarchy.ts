// Who calls a routine or loads a sequence, and what a routine or a test calls and loads.
import type {
  CallHierarchyIncomingCall,
  CallHierarchyItem,
  CallHierarchyOutgoingCall,
  Position,
  Range,
} from 'vscode-languageserver-types';
import type { Definition } from '../language/semantics/names';
import type { Program } from '../language/program';
import type { SourceFile } from '../language/parse/sourceFile';
import { contains, isScope, type Scope } from '../language/parse/syntax';
import { mentionAt, mentionsEverywhere, mentionsIn, type Mention } from './mentions';
import { fileNameOf, rangeOf, type Project } from './project';
import { symbolOf } from './symbols';

interface Block {
  readonly file: SourceFile;
  readonly node: Scope;
}

export function prepareCallHierarchy(
  program: Program,
  position: Position,
  project: Project,
): CallHierarchyItem[] {
  const { file } = program;
  const offset = file.offsetAt(position);
  const test = program.tests.find((header) => contains(header, offset));
  const block = test ? { file, node: test } : blockOf(mentionAt(program, offset)?.definition);
  return block ? [itemOf(block, project)] : [];
}

/** `position` is in the item's name, and `program` is that of the item's file. */
export function incomingCalls(
  program: Program,
  position: Position,
  project: Project,
): CallHierarchyIncomingCall[] {
  const callee = mentionAt(program, program.file.offsetAt(position));
  const mentions = callee ? mentionsEverywhere(project, callee.definition) : [];
  return grouped(mentions, ({ file, within }) => within && { file, node: within }).map(
    ([block, fromRanges]) => ({ from: itemOf(block, project), fromRanges }),
  );
}

export function outgoingCalls(
  program: Program,
  position: Position,
  project: Project,
): CallHierarchyOutgoingCall[] {
  const offset = program.file.offsetAt(position);
  const caller = program.file.statements.filter(isScope).find((scope) => contains(scope, offset));
  const mentions = mentionsIn(program).filter(({ within }) => caller && within === caller);
  return grouped(mentions, ({ definition }) => blockOf(definition)).map(([block, fromRanges]) => ({
    to: itemOf(block, project),
    fromRanges,
  }));
}

function blockOf(definition: Definition | undefined): Block | undefined {
  return definition?.kind === 'routine' || definition?.kind === 'sequence' ? definition : undefined;
}

function grouped(
  mentions: readonly Mention[],
  blockFor: (mention: Mention) => Block | undefined,
): [Block, Range[]][] {
  const groups = new Map<string, [Block, Range[]]>();
  for (const mention of mentions) {
    const block = blockFor(mention);
    if (!block) continue;
    const key = `${block.node.start} ${block.file.path}`;
    const group = groups.get(key) ?? [block, []];
    group[1].push(rangeOf(mention.file.place(mention.name)));
    groups.set(key, group);
  }
  return [...groups.values()];
}

function itemOf({ file, node }: Block, project: Project): CallHierarchyItem {
  const { name, kind, range, selectionRange } = symbolOf(file, node)!;
  const detail = fileNameOf(file);
  return { name, kind, detail, range, selectionRange, uri: project.uriOf(file.path) };
}
