// The editor group that the panels share.
import * as vscode from 'vscode';

function isPanel({ input }: vscode.Tab): boolean {
  return input instanceof vscode.TabInputWebview && input.viewType.includes('spiseq.');
}

/** Beside the program; the second panel joins the first, so that neither gets too narrow. */
export function panelColumn(): vscode.ViewColumn {
  const group = vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(isPanel));
  return group?.viewColumn ?? vscode.ViewColumn.Beside;
}

/** Locks a group that was made for a panel, lest a file that a step enters open on top of it. */
export function lockPanelGroups(): vscode.Disposable {
  return vscode.window.tabGroups.onDidChangeTabs(({ opened }) => {
    const group = opened.find(isPanel)?.group;
    if (group?.isActive && group.tabs.length === 1 && vscode.window.tabGroups.all.length > 1) {
      void vscode.commands.executeCommand('workbench.action.lockEditorGroup');
    }
  });
}
