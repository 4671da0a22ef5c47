// Tests as source text. A comment of carets marks a diagnostic on the line above it:
//
//     shift_n1 4
//   ; ^^^^^^^^^^ shift-without-select: a part of its message
import assert from 'node:assert/strict';
import { SEVERITIES, type DiagnosticCode } from '../../server/src/language/codes';
import { DiagnosticSet, type Diagnostic } from '../../server/src/language/diagnostic';
import { applyEdits } from '../../server/src/language/edits';
import type { RunOptions } from '../../server/src/runtime/launch';
import { Run, runsToCheck } from '../../server/src/runtime/run';
import { programOf, shown, type ProgramOptions } from './programs';

const MARKER = /^(\s*;\s*)(\^+) ([\w-]+)(?:: (.*))?$/;

export type FixtureOptions = ProgramOptions & RunOptions & { hints?: boolean };

/** What `spiseq check` finds: by reading, and then by running `main` and the tests. */
export function diagnose(text: string, options: FixtureOptions = {}) {
  const program = programOf(text, options);
  const found = new DiagnosticSet();
  const reported = (diagnostic: Diagnostic) => void found.add(diagnostic);
  program.diagnostics.forEach(reported);
  for (const entry of runsToCheck(program))
    new Run(program, { ...options, ...entry }, { reported }).toEnd();
  return found.all;
}

/** Exactly the marked diagnostics, with each line end. Hints count if one is marked, or if asked. */
export function check(text: string, options: FixtureOptions = {}) {
  const expected = markersIn(text);
  const hints = options.hints ?? expected.some(({ code }) => SEVERITIES[code] === 'hint');
  for (const eol of ['\n', '\r\n', '\r']) {
    const found = diagnose(text.replaceAll('\n', eol), options).filter(
      ({ severity }) => hints || severity !== 'hint',
    );
    const keys = expected.map(({ key }) => key);
    assert.deepEqual(
      found.map(keyOf).sort(),
      keys.sort(),
      `Wanted ${keys.join(', ')}; found:\n${found.map((one) => `${keyOf(one)} ${shown(one)}`).join('\n')}`,
    );
    for (const { key, words } of expected) {
      const { message } = found.find((one) => keyOf(one) === key)!;
      assert.ok(message.includes(words), `"${message}" lacks "${words}"`);
    }
  }
}

/** The text after the first quick fix for `code`. */
export function fixed(text: string, code: DiagnosticCode, options: FixtureOptions = {}) {
  const fix = diagnose(text, options).find((found) => found.code === code)?.fixes?.[0];
  assert.ok(fix, `No fix is offered for ${code}.`);
  const edits = fix.edits.toSorted((a, b) => a.start - b.start);
  assert.ok(
    edits.every(({ start }, i) => start >= (edits[i - 1]?.end ?? 0)),
    'The edits overlap.',
  );
  return applyEdits(text, edits);
}

function markersIn(text: string) {
  let codeLine = 0;
  return text.split('\n').flatMap((line, number) => {
    const [, lead, carets, code, words = ''] = MARKER.exec(line) ?? [];
    if (!code) codeLine = number;
    return code
      ? {
          code: code as DiagnosticCode,
          words,
          key: `${codeLine}:${lead.length}+${carets.length} ${code}`,
        }
      : [];
  });
}

function keyOf({ place: { file, start, end }, code }: Diagnostic) {
  const { line, character } = file.positionAt(start);
  return `${file.path === '/main.spiseq' ? '' : file.path}${line}:${character}+${end - start} ${code}`;
}
