// What the extension and the debug adapter say to each other beyond the standard protocol.
// Lines and columns count from 0.
import type { JsonDiagnostic } from './report';

/** The text of each edited or untitled buffer, by its path, or by its URI if it has no path. */
export type UnsavedTexts = Record<string, string>;

/** The extension adds this to a launch configuration, as `editor`. */
export interface EditorState {
  unsaved?: UnsavedTexts;
  /** In an untrusted workspace, the only folders that may be read. */
  confinedTo?: string[];
  /** The bus view is open, so a long log is worth the time that it takes to send. */
  showsBus?: boolean;
  /** The extension tells the user why a launch failed, so the editor must not do so too. */
  showsLaunchErrors?: boolean;
}

/** The new state replaces the launch's from then on. */
export const SET_EDITOR_STATE = 'spiseq/setEditorState';
/** The user has renamed or moved files or folders during the session. */
export const FILES_RENAMED = 'spiseq/filesRenamed';
/** Gives the texts to show at the ends of a stack frame's lines. */
export const INLINE_VALUES = 'spiseq/inlineValues';
/** Goes back to an earlier moment of the run, and stops there. */
export const GO_BACK = 'spiseq/goBack';

/** Sent whenever the list changes. Its body is an `EditedFiles`. */
export const EDITED_FILES_EVENT = 'spiseq/editedFiles';

export interface EditedFiles {
  /** The run's files that differ from the text that is running, each with its first such line. */
  files: { path: string; line: number }[];
}

/** Tells the extension what a run has found in a C driver, for the Problems view. */
export const DRIVER_FINDINGS = 'spiseq/driverFindings';

export interface DriverFindings {
  /** All the findings so far. Their paths are absolute, and their lines and columns count from 1. */
  diagnostics: JsonDiagnostic[];
}

export interface Rename {
  from: string;
  to: string;
}

export interface InlineValue {
  line: number;
  text: string;
}

/** A failed request's response has this in its body, as `position`, if a file is at fault. */
export interface ErrorPosition {
  path: string;
  line: number;
  column: number;
}

/**
 * Where a file is after these renames, any of which may be of a folder above it. `key` gives the
 * same for all spellings of one path.
 */
export function pathAfter(
  renames: readonly Rename[],
  path: string,
  key = (same: string) => same,
): string {
  return renames.reduce((now, { from, to }) => {
    const rest = now.slice(from.length);
    const isMoved = /^([\\/]|$)/.test(rest) && key(now.slice(0, from.length)) === key(from);
    return isMoved ? to + rest : now;
  }, path);
}
