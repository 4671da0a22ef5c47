// The editor group that the panels share.
import * as vscode from 'vscode';

export function isPanel({ input }: vscode.Tab, name = ''): boolean {
  return input instanceof vscode.TabInputWebview && input.viewType.includes(`spiseq.${name}`);
}

/** Beside the program; the second panel joins the first, so that neither gets too narrow. */
export function panelColumn(): vscode.ViewColumn {
  const group = vscode.window.tabGroups.all.find(({ tabs }) => tabs.some((tab) => isPanel(tab)));
  return group?.viewColumn ?? vscode.ViewColumn.Beside;
}

/** Locks a group that was made for a panel, lest a file that a step enters open on top of it. */
export function lockPanelGroups(): vscode.Disposable {
  const { tabGroups } = vscode.window;
  let isDue = false;
  // Only the active group can be locked. It becomes that before its tab opens, or after.
  const lockIfDue = (): void => {
    const { tabs } = tabGroups.activeTabGroup;
    if (!isDue || tabs.length === 0 || !tabs.every((tab) => isPanel(tab))) return;
    isDue = false;
    void vscode.commands.executeCommand('workbench.action.lockEditorGroup');
  };
  return vscode.Disposable.from(
    tabGroups.onDidChangeTabs(({ opened }) => {
      isDue ||=
        tabGroups.all.length > 1 &&
        opened.some((tab) => isPanel(tab) && tab.group.tabs.length === 1);
      lockIfDue();
    }),
    tabGroups.onDidChangeTabGroups(lockIfDue),
  );
}
