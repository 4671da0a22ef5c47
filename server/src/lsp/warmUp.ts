// V8 optimises code only after it has run for a while, so the first twenty edits of a long file would
// take three times as long as the later ones. This makes them on a copy, while the user is reading.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Files } from '../language/files';
import { SourceFile } from '../language/parse/sourceFile';
import { analyze } from '../language/program';

const EDITS = 40;
/** A shorter file is quick anyway, and each edit of a longer one would keep a request waiting. */
const CHARACTERS = { least: 10_000, most: 200_000 };

export class WarmUp {
  private edits = 0;

  /** It stops when it is no longer wanted, and the next call goes on from there. */
  async run(original: SourceFile, files: Files, isWanted: () => boolean): Promise<void> {
    const { path, text } = original;
    if (text.length < CHARACTERS.least || text.length > CHARACTERS.most) return;
    for (let file = original; this.edits < EDITS && isWanted(); await nextTurn()) {
      // An unknown word comes and goes, as while typing.
      file = new SourceFile(path, this.edits++ % 2 === 0 ? `x\n${text}` : text, file);
      analyze(file, files);
    }
  }
}
