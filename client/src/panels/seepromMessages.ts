// What the SEEPROM page and its two hosts, the live panel and the file editor, say to each other.
import type { ImageFormat, ImageWarning } from '../../../server/src/protocol/imageFormat';
import type { ChipSpace, Watch } from '../../../server/src/protocol/panelsSeeprom';
import type { ByteEdit } from './byteEdit';

/** One memory of one chip. */
export interface MemoryId {
  engine: number;
  select: number;
  space: ChipSpace;
}

/** All of an open file. Bytes travel as base64. */
export interface ImageUpdate {
  type: 'image';
  name: string;
  format: ImageFormat;
  warnings: readonly ImageWarning[];
  isReadOnly: boolean;
  bytes: string;
  /** As they are on the disk. */
  savedBytes: string;
}

export type ToSeeprom =
  | { type: 'history'; canUndo: boolean; canRedo: boolean }
  | { type: 'watches'; watches: Watch[] }
  /** A file has no `memory`. */
  | { type: 'reveal'; memory?: MemoryId; offset: number; count: number }
  | { type: 'comparison'; name: string; bytes: string }
  | ImageUpdate
  | { type: 'imagePatch'; offset: number; bytes: string }
  | { type: 'imageError'; text: string };

type FromGrid =
  { type: 'undo' } | { type: 'redo' } | { type: 'copy'; text: string } | { type: 'compare' };

export type FromSeeprom =
  | FromGrid
  | (ByteEdit & { memory: MemoryId })
  | { type: 'setWatches'; watches: Watch[] }
  | { type: 'openImage' }
  | { type: 'loadImage'; memory: MemoryId }
  | { type: 'saveImage'; memory: MemoryId };

export type FromImageEditor =
  | FromGrid
  | ByteEdit
  /** With no `format`, the user is asked for one. */
  | { type: 'readAs'; format?: ImageFormat }
  | { type: 'openAsText' };
