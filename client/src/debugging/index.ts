import * as vscode from 'vscode';
import { startDebugging } from './commands';
import { configurationProvider } from './configuration';
import { DEBUG_TYPE, reportEditorState } from './editorState';
import { inlineValuesProvider } from './inlineValues';
import { suddenEndReporter } from './suddenEnd';

export function registerDebugging(context: vscode.ExtensionContext): void {
  const { commands, debug, languages } = vscode;
  context.subscriptions.push(
    debug.registerDebugConfigurationProvider(DEBUG_TYPE, configurationProvider),
    debug.registerDebugAdapterDescriptorFactory(DEBUG_TYPE, {
      // VS Code's own Node, so that the user needs none.
      createDebugAdapterDescriptor: ({ workspaceFolder }) =>
        new vscode.DebugAdapterExecutable(
          process.execPath,
          [context.asAbsolutePath('dist/cli.js'), 'dap'],
          { env: { ELECTRON_RUN_AS_NODE: '1' }, cwd: workspaceFolder?.uri.fsPath },
        ),
    }),
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, suddenEndReporter),
    languages.registerInlineValuesProvider('spiseq', inlineValuesProvider),
    reportEditorState(),
    commands.registerCommand('spiseq.run', (uri, test) => startDebugging('run', uri, test)),
    commands.registerCommand('spiseq.debug', (uri, test) => startDebugging('debug', uri, test)),
  );
}
