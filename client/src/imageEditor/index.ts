// The SEEPROM Editor: the SEEPROM panel's page, on a file and with no run.
import * as vscode from 'vscode';
import { askForComparison, askForFormat } from '../panels/imageDialogs';
import type { FromAnyWebview, ToWebview } from '../panels/messages';
import { webviewPage } from '../panels/page';
import type { FromImageEditor } from '../panels/seepromMessages';
import { suggestedFile } from '../panels/sources';
import { ImageDocument } from './imageDocument';

// A view type has one priority, so the default for `.seeprom` and the choice for any file are two.
const DEFAULT_VIEW_TYPE = 'spiseq.seepromEditor';
const ANY_FILE_VIEW_TYPE = 'spiseq.seepromEditor.anyFile';
const NEW_TAB_MS = 10_000;

type TabInput = Partial<vscode.TabInputCustom> | undefined;

export function registerImageEditor({
  extensionUri,
  subscriptions,
}: vscode.ExtensionContext): void {
  for (const viewType of [DEFAULT_VIEW_TYPE, ANY_FILE_VIEW_TYPE]) {
    const provider = new ImageEditorProvider(extensionUri);
    const options = {
      supportsMultipleEditorsPerDocument: true,
      webviewOptions: { retainContextWhenHidden: true },
    };
    subscriptions.push(
      provider,
      vscode.window.registerCustomEditorProvider(viewType, provider, options),
    );
  }
  subscriptions.push(vscode.commands.registerCommand('spiseq.openImage', openImage));
}

/** The Explorer gives a file. The palette and the empty panel give none. */
async function openImage(given?: unknown): Promise<void> {
  const dialog = { title: 'Open in SEEPROM Editor', defaultUri: suggestedFile('') };
  const [file] =
    given instanceof vscode.Uri ? [given] : ((await vscode.window.showOpenDialog(dialog)) ?? []);
  if (file) await vscode.commands.executeCommand('vscode.openWith', file, viewTypeFor(file));
}

function viewTypeFor(file: vscode.Uri): string {
  return /\.seeprom$/i.test(file.path) ? DEFAULT_VIEW_TYPE : ANY_FILE_VIEW_TYPE;
}

/** After Save As, VS Code shows the new file in the default editor for its name, such as that for text. */
function stayInEditor(file: vscode.Uri): void {
  const { tabGroups } = vscode.window;
  const viewType = viewTypeFor(file);
  const isOtherEditor = ({ input }: vscode.Tab): boolean =>
    String((input as TabInput)?.uri) === String(file) && (input as TabInput)?.viewType !== viewType;
  const listener = tabGroups.onDidChangeTabs(async ({ opened }) => {
    if (!opened.some(isOtherEditor)) return;
    listener.dispose();
    await vscode.commands.executeCommand('vscode.openWith', file, viewType);
    await tabGroups.close(tabGroups.activeTabGroup.tabs.filter(isOtherEditor));
  });
  // No such tab opens if the file had one already, or is a `.seeprom`.
  setTimeout(() => listener.dispose(), NEW_TAB_MS);
}

class ImageEditorProvider implements vscode.CustomEditorProvider<ImageDocument>, vscode.Disposable {
  private readonly edited = new vscode.EventEmitter<
    vscode.CustomDocumentEditEvent<ImageDocument>
  >();
  readonly onDidChangeCustomDocument = this.edited.event;

  constructor(private readonly extensionUri: vscode.Uri) {}

  openCustomDocument(
    uri: vscode.Uri,
    { backupId }: vscode.CustomDocumentOpenContext,
  ): Promise<ImageDocument> {
    return backupId
      ? ImageDocument.restore(uri, vscode.Uri.parse(backupId))
      : ImageDocument.open(uri);
  }

  resolveCustomEditor(document: ImageDocument, tab: vscode.WebviewPanel): void {
    const { webview } = tab;
    const post = (message: ToWebview): void => void webview.postMessage(message);
    const subscriptions = vscode.Disposable.from(
      document.onDidChange(post),
      webview.onDidReceiveMessage((message: FromImageEditor | FromAnyWebview) =>
        this.handle(message, document, post).catch((error: Error) =>
          post({ type: 'notice', text: error.message, isError: true }),
        ),
      ),
    );
    tab.onDidDispose(() => subscriptions.dispose());

    const folder = vscode.Uri.joinPath(this.extensionUri, 'dist', 'webview');
    const url = (name: string): string =>
      webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString();
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [folder] };
    webview.html = webviewPage('SEEPROM Editor', {
      cspSource: webview.cspSource,
      script: url('seeprom.js'),
      style: url('seeprom.css'),
    });
  }

  saveCustomDocument(document: ImageDocument): Promise<void> {
    return document.save();
  }

  async saveCustomDocumentAs(document: ImageDocument, destination: vscode.Uri): Promise<void> {
    await document.saveAs(destination);
    stayInEditor(destination);
  }

  revertCustomDocument(document: ImageDocument): Promise<void> {
    return document.revert();
  }

  async backupCustomDocument(
    document: ImageDocument,
    { destination }: vscode.CustomDocumentBackupContext,
  ): Promise<vscode.CustomDocumentBackup> {
    await document.backUp(destination);
    // A backup that is already gone needs no deleting.
    const remove = (): void =>
      void vscode.workspace.fs.delete(destination).then(undefined, () => undefined);
    return { id: destination.toString(), delete: remove };
  }

  dispose(): void {
    this.edited.dispose();
  }

  private async handle(
    message: FromImageEditor | FromAnyWebview,
    document: ImageDocument,
    post: (message: ToWebview) => void,
  ): Promise<unknown> {
    switch (message.type) {
      case 'ready':
        return post(document.whole);
      case 'write':
      case 'correct': {
        const step = document.edit(message);
        return step && this.edited.fire({ document, ...step });
      }
      // VS Code keeps the history, so that its menus and its mark for unsaved changes agree.
      case 'undo':
      case 'redo':
        return vscode.commands.executeCommand(message.type);
      case 'copy':
        return vscode.env.clipboard.writeText(message.text);
      case 'compare':
        return askForComparison(vscode.Uri.joinPath(document.uri, '..'), post);
      case 'readAs': {
        const format = message.format ?? (await askForFormat(document.name));
        return format && document.readAs(format);
      }
      case 'openAsText':
        return vscode.commands.executeCommand('vscode.openWith', document.uri, 'default');
      case 'startDebugging':
        return undefined;
    }
  }
}
