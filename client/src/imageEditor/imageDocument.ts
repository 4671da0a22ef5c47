// An image file that is open in the SEEPROM Editor.
import * as vscode from 'vscode';
import type { DecodedImage } from '../../../server/src/formats/image';
import { LARGEST_IMAGE_BYTES, type ImageFormat } from '../../../server/src/protocol/imageFormat';
import { editedSpan, spanOf, type ByteEdit } from '../panels/byteEdit';
import {
  baseName,
  contentIfAny,
  decodeContent,
  readContent,
  saveImageAs,
  writeContent,
} from '../panels/imageFiles';
import type { ToSeeprom } from '../panels/seepromMessages';

/** What hot exit keeps. It has the file as it was read, since the disk's may change meanwhile. */
interface Backup {
  format?: ImageFormat;
  content: string;
  bytes: string;
}

export type UndoStep = Omit<vscode.CustomDocumentEditEvent, 'document'>;

export class ImageDocument implements vscode.CustomDocument {
  /** The file as it was last read or written. */
  private content: Uint8Array = new Uint8Array();
  /** What `content` gives, or why it gives nothing. */
  private saved!: DecodedImage | Error;
  private bytes: Uint8Array = new Uint8Array();
  /** It grows whenever another content is read, to which the earlier edits do not belong. */
  private generation = 0;
  private readonly changed = new vscode.EventEmitter<ToSeeprom>();
  private readonly watcher: vscode.FileSystemWatcher;

  /** Tells the document's views what to show. */
  readonly onDidChange = this.changed.event;

  private constructor(
    readonly uri: vscode.Uri,
    /** The user's choice, if they made one. */
    private format: ImageFormat | undefined,
    content: Uint8Array,
  ) {
    this.take(content);
    // The file's name could hold the characters of a glob, so its whole folder is watched.
    const folder = new vscode.RelativePattern(vscode.Uri.joinPath(uri, '..'), '*');
    this.watcher = vscode.workspace.createFileSystemWatcher(folder);
    this.watcher.onDidChange((file) => this.follow(file));
    this.watcher.onDidCreate((file) => this.follow(file));
  }

  static async open(uri: vscode.Uri): Promise<ImageDocument> {
    return new ImageDocument(uri, undefined, await readContent(uri));
  }

  static async restore(uri: vscode.Uri, backupFile: vscode.Uri): Promise<ImageDocument> {
    const json = Buffer.from(await vscode.workspace.fs.readFile(backupFile)).toString();
    const { format, content, bytes } = JSON.parse(json) as Backup;
    const document = new ImageDocument(uri, format, fromBase64(content));
    document.bytes = fromBase64(bytes);
    return document;
  }

  get name(): string {
    return baseName(this.uri);
  }

  /** All that a new view must know. */
  get whole(): ToSeeprom {
    const { name, saved, isReadOnly } = this;
    if (saved instanceof Error) return { type: 'imageError', text: saved.message };
    const { format, warnings } = saved;
    const [bytes, savedBytes] = [toBase64(this.bytes), toBase64(saved.bytes)];
    return { type: 'image', name, format, warnings, isReadOnly, bytes, savedBytes };
  }

  /** Gives the way to undo and redo the edit, unless it changed nothing. */
  edit(edit: ByteEdit): UndoStep | undefined {
    if (this.isReadOnly) throw new Error('This file is read-only.');
    const { start, end } = spanOf(edit, this.bytes.length);
    if (end > this.bytes.length) throw new Error("The editor never changes a file's length.");
    const before = this.bytes.slice(start, end);
    const after = editedSpan(edit, before, start);
    if (isEqual(before, after)) return undefined;
    this.patch(start, after);
    const { generation } = this;
    const restore = (bytes: Uint8Array): void => {
      if (generation !== this.generation) return;
      this.patch(start, bytes);
      this.changed.fire({ type: 'reveal', offset: start, count: bytes.length });
    };
    const label = edit.type === 'correct' ? 'Correct ECC words' : 'Edit bytes';
    return { label, undo: () => restore(before), redo: () => restore(after) };
  }

  async save(): Promise<void> {
    if (!this.hasChanges) return;
    await this.confirmOverwriting();
    const content = this.image.rewritten(this.bytes.slice());
    // Edited raw bytes may come to look like another format, and they are still raw.
    const format = this.format ?? (this.image.format === 'raw' ? 'raw' : undefined);
    const saved = decodeContent(this.uri, content, LARGEST_IMAGE_BYTES, format);
    await writeContent(this.uri, content);
    [this.content, this.saved] = [content, saved];
    this.changed.fire(this.whole);
  }

  saveAs(destination: vscode.Uri): Promise<void> {
    if (destination.toString() === this.uri.toString()) return this.save();
    return saveImageAs(destination, this.bytes.slice(), { name: this.name, image: this.image });
  }

  async revert(): Promise<void> {
    // A file that has gone leaves the bytes that it last had.
    this.take((await contentIfAny(this.uri)) ?? this.content);
  }

  readAs(format: ImageFormat): void {
    if (this.hasChanges) throw new Error('Save or revert your changes first.');
    this.format = format;
    this.generation++;
    this.take(this.content);
  }

  async backUp(file: vscode.Uri): Promise<void> {
    const { format, content, bytes } = this;
    const isRaw = !(this.saved instanceof Error) && this.saved.format === 'raw';
    const backup: Backup = {
      format: isRaw ? 'raw' : format,
      content: toBase64(content),
      bytes: toBase64(bytes),
    };
    await vscode.workspace.fs.writeFile(file, Buffer.from(JSON.stringify(backup)));
  }

  dispose(): void {
    this.watcher.dispose();
    this.changed.dispose();
  }

  private get image(): DecodedImage {
    if (this.saved instanceof Error) throw this.saved;
    return this.saved;
  }

  private get isReadOnly(): boolean {
    return vscode.workspace.fs.isWritableFileSystem(this.uri.scheme) === false;
  }

  private get hasChanges(): boolean {
    return !(this.saved instanceof Error) && !isEqual(this.bytes, this.saved.bytes);
  }

  private take(content: Uint8Array): void {
    if (!isEqual(content, this.content)) this.generation++;
    this.content = content;
    try {
      this.saved = decodeContent(this.uri, content, LARGEST_IMAGE_BYTES, this.format);
      this.bytes = Uint8Array.from(this.saved.bytes);
    } catch (error) {
      this.saved = error as Error;
      this.bytes = new Uint8Array();
    }
    this.changed.fire(this.whole);
  }

  private patch(offset: number, bytes: Uint8Array): void {
    this.bytes.set(bytes, offset);
    this.changed.fire({ type: 'imagePatch', offset, bytes: toBase64(bytes) });
  }

  /** Shows what another program has written, unless that would lose the user's edits. */
  private async follow(file: vscode.Uri): Promise<void> {
    if (file.toString() !== this.uri.toString()) return;
    const content = await contentIfAny(file);
    if (content && !this.hasChanges && !isEqual(content, this.content)) this.take(content);
  }

  private async confirmOverwriting(): Promise<void> {
    const onDisk = await contentIfAny(this.uri);
    if (!onDisk || isEqual(onDisk, this.content)) return;
    const message = `${this.name} has changed on the disk since it was opened.`;
    const detail = 'To overwrite it loses those changes. Save As keeps both versions.';
    const answer = await vscode.window.showWarningMessage(
      message,
      { modal: true, detail },
      'Overwrite',
    );
    if (!answer) throw new Error(message);
  }
}

function isEqual(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

function toBase64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64');
}

/** Not a `Buffer`, whose `slice` does not copy. */
function fromBase64(text: string): Uint8Array {
  return new Uint8Array(Buffer.from(text, 'base64'));
}
