// V8 optimises code only after it has run for a while, so the first twenty edits of a long file would
// take three times as long as the later ones. This makes them on a copy, while the user is reading.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { completion, shownDiagnostic } from '../ide';
import { SourceFile } from '../language/parse/sourceFile';
import { analyze } from '../language/program';
import type { Workspace } from './workspace';

const EDITS = 80;
/** These come and go at the top of the file, as while typing. The cursor is after the `x`. */
const TYPED = ['routine typed\nprint x\nend\n', 'routine typed\nprint xy\nend\n'];
const CURSOR = { line: 1, character: 7 };
/** A shorter file is quick anyway, and each edit of a longer one would keep a request waiting. */
const CHARACTERS = { least: 10_000, most: 200_000 };

export class WarmUp {
  private edits = 0;

  /** It stops when it is no longer wanted, and the next call goes on from there. */
  async run(original: SourceFile, workspace: Workspace, isWanted: () => boolean): Promise<void> {
    const { path, text } = original;
    if (text.length < CHARACTERS.least || text.length > CHARACTERS.most) return;
    for (let file = original; this.edits < EDITS && isWanted(); await nextTurn()) {
      file = new SourceFile(path, TYPED[this.edits++ % TYPED.length] + text, file);
      const program = analyze(file, workspace.files);
      for (const found of program.diagnostics.slice(0, 1)) shownDiagnostic(found, workspace);
      completion(program, CURSOR, workspace, { snippets: true, commands: [], isAutomatic: false });
    }
  }
}
