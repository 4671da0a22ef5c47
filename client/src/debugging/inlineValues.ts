import * as vscode from 'vscode';
import { INLINE_VALUES, type InlineValue } from '../../../server/src/protocol/debugging';
import { DEBUG_TYPE } from './editorState';

/** The adapter knows which names are variables, and what the next opcode will use. */
export const inlineValuesProvider: vscode.InlineValuesProvider = {
  async provideInlineValues(_document, _viewPort, { frameId }) {
    const session = vscode.debug.activeDebugSession;
    if (session?.type !== DEBUG_TYPE) return [];
    const { values } = (await session
      .customRequest(INLINE_VALUES, { frameId })
      // The frame is gone if the run has moved on meanwhile.
      .then(undefined, () => ({ values: [] }))) as { values: InlineValue[] };
    return values.map(
      ({ line, text }) => new vscode.InlineValueText(new vscode.Range(line, 0, line, 0), text),
    );
  },
};
