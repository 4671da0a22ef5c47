// What the extension and the debug adapter say to each other beyond the standard protocol.

/** The text of each edited or untitled buffer, by its path, or by its URI if it has no path. */
export type UnsavedTexts = Record<string, string>;

/** The extension adds this to a launch configuration, as `editor`. */
export interface EditorState {
  unsaved?: UnsavedTexts;
  /** In an untrusted workspace, the only folders that may be read. */
  confinedTo?: string[];
  /** The bus view is open, so a long log is worth the time that it takes to send. */
  showsBus?: boolean;
}

/** Takes an `EditorState`, which replaces the launch's from then on. */
export const SET_EDITOR_STATE = 'spiseq/setEditorState';

/** Takes `{ watches }`: the SEEPROM panel's data breakpoints. */
export const SET_WATCHES = 'spiseq/setWatches';

/** Takes `{ frameId }`, and gives `{ values }`. */
export const INLINE_VALUES = 'spiseq/inlineValues';

export interface InlineValue {
  /** Counted from 0. */
  line: number;
  text: string;
}
