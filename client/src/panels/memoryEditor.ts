import type { DebugProtocol } from '@vscode/debugprotocol';
import { counted } from '../../../server/src/protocol/panelsFacts';
import type { MemoryId } from './messages';
import type { RunCopy } from './runCopy';

export interface MemoryEdit {
  memory: MemoryId;
  offset: number;
  before: Buffer;
  after: Buffer;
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

  write(memory: MemoryId, offset: number, after: Buffer): Promise<void> {
    return this.inTurn(async () => {
      const before = await this.read(memory, offset, after.length);
      if (before.equals(after)) return;
      await this.store(memory, offset, after);
      this.done.push({ memory, offset, before, after });
      this.undone = [];
    });
  }

  /** Gives the edit that it took back, if there was one. */
  undo(): Promise<MemoryEdit | undefined> {
    return this.inTurn(() => this.move(this.done, this.undone, 'after', 'before'));
  }

  redo(): Promise<MemoryEdit | undefined> {
    return this.inTurn(() => this.move(this.undone, this.done, 'before', 'after'));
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
