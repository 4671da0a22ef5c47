import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { closeAll, eventually, inWorkspace, open } from './support';

const { executeCommand } = vscode.commands;
const FAILS = 'routine main\n    expect 1 == 2\nend\n';
const UNFINISHED = 'sequence go\n    select 1\n    shift_n1 1\nend\n';

function shows(uri: vscode.Uri, ...codes: string[]) {
  return eventually(`[${codes}] in ${uri}`, () => {
    const shown = vscode.languages.getDiagnostics(uri).map(({ code }) => code.value);
    return shown.join() === codes.join();
  });
}

describe('the language server in the editor', () => {
  afterEach(closeAll);

  it('fixes, hints, formats and copies a sequence', async () => {
    const { document } = await open('fix.spiseq', UNFINISHED.replace('select 1', 'select   1'));
    const { uri } = document;
    await shows(uri, 'missing-deselect');
    const all = new vscode.Range(0, 0, 4, 0);
    const actions = await executeCommand('vscode.executeCodeActionProvider', uri, all);
    await vscode.workspace.applyEdit(actions.find(({ isPreferred }) => isPreferred).edit);
    await shows(uri);
    await executeCommand('editor.action.formatDocument');
    assert.equal(document.getText(), UNFINISHED.replace('end', '    deselect\nend'));

    const hints = await executeCommand('vscode.executeInlayHintProvider', uri, all);
    assert.deepEqual(
      hints.map(({ label }) => label.trim()),
      ['[0] 0x11', '[1] 0x31', '[2] 0x10'],
    );
    const lenses = await executeCommand('vscode.executeCodeLensProvider', uri);
    assert.deepEqual(
      lenses.map(({ command }) => command.title),
      ['seq 0x1131100000000000', 'counter 0x0000000000000000', 'Copy as C'],
    );
  });

  it('serves a buffer that was never saved', async () => {
    const content = `.equ ONE, 1\n${FAILS.replace('1', 'ONE')}`;
    const { uri } = await vscode.workspace.openTextDocument({ language: 'spiseq', content });
    await vscode.window.showTextDocument(uri);
    await shows(uri, 'expect-failed');
    const at = new vscode.Position(2, 12);
    const [found] = await executeCommand('vscode.executeDefinitionProvider', uri, at);
    assert.equal(`${found.uri} ${found.range.start.line}`, `${uri} 0`);
    const { items } = await executeCommand('vscode.executeCompletionItemProvider', uri, at);
    assert.ok(items.some(({ label }) => label === 'ONE'));
  });

  it('renames in an includer that is not open', async () => {
    const includer = inWorkspace('includer.spiseq');
    await vscode.workspace.fs.writeFile(includer, Buffer.from('.include "a é#.spiseq"\n.equ B, A'));
    const { uri } = (await open('a é#.spiseq', `.equ A, 1\n${FAILS.replace('1', 'A')}`)).document;
    await shows(uri, 'expect-failed');
    const at = new vscode.Position(0, 5);
    const edit = await executeCommand('vscode.executeDocumentRenameProvider', uri, at, 'C');
    assert.deepEqual([edit.get(uri).length, edit.get(includer).length], [2, 1]);
  });

  it('follows a setting, also after a restart', async () => {
    const { uri } = (await open('setting.spiseq', FAILS)).document;
    await shows(uri, 'expect-failed');
    const set = (value?: number) =>
      vscode.workspace.getConfiguration('spiseq').update('maxSteps', value, true);
    try {
      await vscode.window.activeTextEditor!.edit((edit) =>
        edit.insert(new vscode.Position(1, 0), 'repeat 1000\nend\n'),
      );
      await set(100);
      await shows(uri, 'step-limit');
      await executeCommand('spiseq.restartServer');
      await shows(uri, 'step-limit');
    } finally {
      await set(undefined);
    }
    await shows(uri, 'expect-failed');
  });
});
