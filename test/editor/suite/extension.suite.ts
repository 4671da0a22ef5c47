import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { closeAll, eventually, extension, open } from './support';

describe('the extension', () => {
  afterEach(closeAll);

  it('is active once a .spiseq file is open', async () => {
    const { document } = await open('firmware_tour.spiseq');
    assert.equal(document.languageId, 'spiseq');
    await eventually('activation', () => extension().isActive);
  });

  it('registers every command of its manifest', async () => {
    await extension().activate();
    const registered = await vscode.commands.getCommands();
    const declared = extension().packageJSON.contributes.commands.map(({ command }) => command);
    assert.deepEqual(
      declared.filter((command) => !registered.includes(command)),
      [],
    );
  });

  it('opens an unsaved program for New Program', async () => {
    await vscode.commands.executeCommand('spiseq.newProgram');
    const { document } = vscode.window.activeTextEditor!;
    assert.equal(document.languageId, 'spiseq');
    assert.ok(document.isUntitled);
    assert.match(document.getText(), /^routine main$/m);
  });

  it('offers the tutorial first for Open Manual, and shows it', async () => {
    await extension().activate();
    void vscode.commands.executeCommand('spiseq.openManual');
    await eventually('the preview', async () => {
      await vscode.commands.executeCommand('workbench.action.acceptSelectedQuickOpenItem');
      return vscode.window.tabGroups.activeTabGroup.activeTab?.label.includes('tutorial.md');
    });
  });

  async function afterTyping(keys: string) {
    const document = await vscode.workspace.openTextDocument({ language: 'spiseq' });
    const editor = await vscode.window.showTextDocument(document);
    editor.options = { insertSpaces: true, tabSize: 4 };
    for (const text of keys) await vscode.commands.executeCommand('type', { text });
    await eventually('the last key', () => document.getText().endsWith(keys.at(-1)!));
    return document.getText().replaceAll('\r', '');
  }

  it('indents blocks as they are typed', async () => {
    assert.equal(
      await afterTyping('routine main\nIF 1\npace\nelse\niffy(1)\nend\nend'),
      'routine main\n    IF 1\n        pace\n    else\n        iffy(1)\n    end\nend',
    );
  });

  it('puts a label at the margin as it is typed', async () => {
    assert.equal(
      await afterTyping('sequence s\nselect 1\nnext:\ndeselect\nend'),
      'sequence s\n    select 1\nnext:\n    deselect\nend',
    );
  });

  it('takes a name in any script for one word', async () => {
    const { document } = await open('words.spiseq', '.equ größe_2, 1+2\n');
    const word = document.getWordRangeAtPosition(new vscode.Position(0, 7));
    assert.equal(document.getText(word), 'größe_2');
  });
});
