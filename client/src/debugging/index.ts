import * as vscode from 'vscode';
import { startDebugging, startFromPanel } from './commands';
import { configurationProvider } from './configuration';
import { showEditedFiles } from './editedFiles';
import { DEBUG_TYPE, reportEditorState } from './editorState';
import { inlineValuesProvider } from './inlineValues';
import { launchErrorReporter } from './launchErrors';
import { followRenames } from './renames';
import { Sessions } from './sessions';
import { suddenEndReporter } from './suddenEnd';

export function registerDebugging(context: vscode.ExtensionContext): void {
  const { commands, debug, languages } = vscode;
  const sessions = new Sessions(DEBUG_TYPE);
  context.subscriptions.push(
    sessions,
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
    debug.registerDebugAdapterTrackerFactory(DEBUG_TYPE, launchErrorReporter),
    languages.registerInlineValuesProvider('spiseq', inlineValuesProvider),
    reportEditorState(sessions),
    followRenames(sessions),
    showEditedFiles(),
    commands.registerCommand('spiseq.run', (uri, test) => startDebugging('run', uri, test)),
    commands.registerCommand('spiseq.debug', (uri, test) => startDebugging('debug', uri, test)),
    commands.registerCommand('spiseq.startFromPanel', startFromPanel),
  );
}
