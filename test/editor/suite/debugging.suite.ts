import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { closeAll, eventually, inWorkspace, open } from './support';

describe('starting the debugger', () => {
  let events: { event: string; body: Record<string, unknown> }[];
  let tracking: vscode.Disposable;
  const heard = (name: string) => events.filter(({ event }) => event === name);
  const ended = async () => {
    await eventually('the end', () => heard('terminated')[0] && !vscode.debug.activeDebugSession);
    const printed = heard('output').filter(({ body }) => body.category === 'stdout');
    return printed.map(({ body }) => body.output).join('');
  };
  const retype = (editor: vscode.TextEditor, text: string) =>
    editor.edit((edit) => edit.replace(editor.document.lineAt(1).range, text));

  beforeEach(() => {
    events = [];
    tracking = vscode.debug.registerDebugAdapterTrackerFactory('spiseq', {
      createDebugAdapterTracker: () => ({ onDidSendMessage: (message) => events.push(message) }),
    });
  });
  afterEach(async () => {
    tracking.dispose();
    await vscode.debug.stopDebugging();
    await closeAll();
  });

  it('runs an untitled buffer, also for "${file}"', async () => {
    const content = 'routine main\nprint 7\nend';
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ language: 'spiseq', content }),
    );
    const configuration = { type: 'spiseq', request: 'launch', name: 'mine', program: '${file}' };
    await vscode.debug.startDebugging(vscode.workspace.workspaceFolders![0], configuration);
    assert.equal(await ended(), '0x7\n');
  });

  it('runs one test of a file that is not open', async () => {
    const text = 'test "a"\nprint 1\nend\ntest "b"\nprint 2\nend';
    await vscode.workspace.fs.writeFile(inWorkspace('two.spiseq'), Buffer.from(text));
    await vscode.commands.executeCommand('spiseq.run', inWorkspace('two.spiseq').toString(), 'b');
    assert.equal(await ended(), '0x2\n');
  });

  it('stops on entry with no breakpoint, and restarts with the text on the screen', async () => {
    const content = 'routine main\nprint 1\nend';
    const editor = await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ language: 'spiseq', content }),
    );
    await vscode.commands.executeCommand('spiseq.debug');
    await eventually('the entry', () => heard('stopped')[0]);
    await retype(editor, 'print 2');
    await vscode.commands.executeCommand('workbench.action.debug.restart');
    await eventually('the entry again', () => heard('stopped')[1]);
    await vscode.debug.activeDebugSession!.customRequest('continue', { threadId: 1 });
    assert.equal(await ended(), '0x2\n');
  });

  it('takes the step limit from the settings', async () => {
    const settings = vscode.workspace.getConfiguration('spiseq');
    await settings.update('maxSteps', 1000, vscode.ConfigurationTarget.Global);
    try {
      await open('long.spiseq', 'routine main\nrepeat 2000\nend\nend');
      await vscode.commands.executeCommand('spiseq.run');
      await ended();
      assert.match(String(heard('output')[0].body.output), /1,000 steps/);
    } finally {
      await settings.update('maxSteps', undefined, vscode.ConfigurationTarget.Global);
    }
  });
});
