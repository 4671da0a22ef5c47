// What an editor may tell the language server about itself. All of it is optional.

/** The commands that code lenses and completions ask the editor to run. */
export const EditorCommand = {
  /** Takes the file's URI, and a test's title unless it is for `main`. */
  run: 'spiseq.run',
  debug: 'spiseq.debug',
  /** Takes the text for the clipboard. */
  copyAsC: 'spiseq.copyAsC',
  parameterHints: 'editor.action.triggerParameterHints',
} as const;

export interface InitializationOptions {
  /** Those of `EditorCommand` that the editor has. It gets no lens for the others. */
  readonly commands?: readonly string[];
  /** If false, no file outside the workspace folders is read. */
  readonly trusted?: boolean;
}
