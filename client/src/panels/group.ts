// The editor group that the panels share.
import * as vscode from 'vscode';

const ORDINALS = ['First', 'Second', 'Third', 'Fourth', 'Fifth', 'Sixth', 'Seventh', 'Eighth'];

export function isPanel({ input }: vscode.Tab, name = ''): boolean {
  return input instanceof vscode.TabInputWebview && input.viewType.includes(`spiseq.${name}`);
}

export function panelTabs(name: string): vscode.Tab[] {
  return vscode.window.tabGroups.all.flatMap(({ tabs }) =>
    tabs.filter((tab) => isPanel(tab, name)),
  );
}

/**
 * The panels share one group, so that none gets too narrow. The first gets a group of its own:
 * "beside the active group" may be where the program is, as when the walkthrough opens a panel.
 */
export function panelColumn(): vscode.ViewColumn {
  const groups = vscode.window.tabGroups.all;
  const shared = groups.find(({ tabs }) => tabs.some((tab) => isPanel(tab)));
  const empty = groups.slice(1).find(({ tabs }) => tabs.length === 0);
  return (shared ?? empty)?.viewColumn ?? groups.length + 1;
}

/** Locks a group that was made for a panel, so that a step into a file does not cover the panel. */
export function lockPanelGroups(): vscode.Disposable {
  const { tabGroups } = vscode.window;
  return tabGroups.onDidChangeTabs(({ opened }) => {
    const group = opened.find((tab) => isPanel(tab) && tab.group.tabs.length === 1)?.group;
    const ordinal = group && ORDINALS[group.viewColumn - 1];
    if (!ordinal || tabGroups.all.length === 1) return;
    // Only the active group can be locked. `runCommands` does both steps at once, so that nothing
    // can take the focus in between, as the walkthrough otherwise does.
    void vscode.commands.executeCommand('runCommands', {
      commands: [`workbench.action.focus${ordinal}EditorGroup`, 'workbench.action.lockEditorGroup'],
    });
  });
}
