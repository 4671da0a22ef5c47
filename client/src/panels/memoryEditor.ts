import type { DebugProtocol } from '@vscode/debugprotocol';
import { counted } from '../../../server/src/hardware/notation';
import { KEEP_IMAGE, type KeepImageArguments } from '../../../server/src/protocol/panelsSeeprom';
import { editedSpan, spanOf, type ByteEdit } from './byteEdit';
import type { RunCopy } from './runCopy';
import type { MemoryId } from './seepromMessages';

export interface MemoryEdit {
  memory: MemoryId;
  offset: number;
  before: Buffer;
  after: Buffer;
  /** It loaded an image, which the run starts with again after a restart. */
  isImage?: boolean;
}

/** Writes to a run's SEEPROMs, with undo and redo. */
export class MemoryEditor {
  private readonly done: MemoryEdit[] = [];
  private undone: MemoryEdit[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  constructor(readonly run: RunCopy) {}

  get canUndo(): boolean {
    return this.run.isLive && this.done.length > 0;
  }

  get canRedo(): boolean {
    return this.run.isLive && this.undone.length > 0;
  }

  edit(memory: MemoryId, edit: ByteEdit): Promise<void> {
    return this.inTurn(async () => {
      const { start, end } = spanOf(edit, this.run.space(memory).size);
      const before = await this.read(memory, start, end - start);
      const after = Buffer.from(editedSpan(edit, before, start));
      if (!before.equals(after)) await this.perform({ memory, offset: start, before, after });
    });
  }

  /** `image` fills the whole memory. */
  load(memory: MemoryId, image: Uint8Array): Promise<void> {
    return this.inTurn(async () => {
      const before = await this.read(memory, 0, image.length);
      const after = Buffer.from(image);
      await this.perform({ memory, offset: 0, before, after, isImage: true });
      await this.keep(memory, after);
    });
  }

  /** Gives the edit that it took back, if there was one. */
  undo(): Promise<MemoryEdit | undefined> {
    return this.inTurn(() => this.move(this.done, this.undone, 'after', 'before'));
  }

  redo(): Promise<MemoryEdit | undefined> {
    return this.inTurn(() => this.move(this.undone, this.done, 'before', 'after'));
  }

  private async perform(edit: MemoryEdit): Promise<void> {
    await this.store(edit.memory, edit.offset, edit.after);
    this.done.push(edit);
    this.undone = [];
  }

  private async move(
    from: MemoryEdit[],
    to: MemoryEdit[],
    expected: 'before' | 'after',
    wanted: 'before' | 'after',
  ): Promise<MemoryEdit | undefined> {
    const edit = from.at(-1);
    if (!edit) return undefined;
    const present = await this.read(edit.memory, edit.offset, edit.after.length);
    const merged = Buffer.from(
      present.map((byte, i) => (byte === edit[expected][i] ? edit[wanted].readUInt8(i) : byte)),
    );
    if (!merged.equals(present)) await this.store(edit.memory, edit.offset, merged);
    if (edit.isImage) await this.keep(edit.memory, wanted === 'after' ? edit.after : undefined);
    from.pop();
    to.push(edit);
    const kept = merged.filter((byte, i) => byte !== edit[wanted][i]).length;
    if (kept === 0) return edit;
    throw new Error(`Kept ${counted(kept, 'byte')} that the program has written since the edit.`);
  }

  private async read(memory: MemoryId, offset: number, count: number): Promise<Buffer> {
    const { memoryReference } = this.run.space(memory);
    const body = (await this.run.ask('readMemory', {
      memoryReference,
      offset,
      count,
    })) as DebugProtocol.ReadMemoryResponse['body'];
    return Buffer.from(body?.data ?? '', 'base64');
  }

  private async store(memory: MemoryId, offset: number, bytes: Buffer): Promise<void> {
    const { memoryReference } = this.run.space(memory);
    await this.run.ask('writeMemory', { memoryReference, offset, data: bytes.toString('base64') });
  }

  private async keep(memory: MemoryId, image: Buffer | undefined): Promise<void> {
    const { memoryReference } = this.run.space(memory);
    const request: KeepImageArguments = { memoryReference, data: image?.toString('base64') };
    await this.run.ask(KEEP_IMAGE, request);
  }

  /** Fast typing must not let one edit read the bytes that another is about to replace. */
  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = this.queue.then(() => {
      if (!this.run.isLive) throw new Error('The run has ended. Start a new one to edit memory.');
      return task();
    });
    this.queue = result.catch(() => undefined);
    return result;
  }
}
