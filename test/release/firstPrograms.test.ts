// The programs that the extension shows to a newcomer.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inProject } from '../../scripts/lib/paths';
import { scratch, spiseq } from '../support/cli';

function media(file: string) {
  return readFileSync(inProject('client/media', file), 'utf8');
}

function exampleIn(page: string) {
  return /```spiseq\n(.*?)```/s.exec(media(`walkthrough/${page}.md`))![1]!;
}

/** Checks that the program has not even a hint, and then gives it to a command. */
function cleanly(command: string, program: string) {
  const cwd = scratch({ 'a.spiseq': program });
  assert.deepEqual(spiseq(['check', '--json', 'a.spiseq'], { cwd }).json().diagnostics, []);
  return spiseq([command, '--json', 'a.spiseq'], { cwd }).json();
}

function verdicts(program: string) {
  return cleanly('test', program).tests.map(({ passed }) => passed);
}

describe('New Program', () => {
  it('runs, and passes its test', () => {
    const template = media('newProgram.spiseq');
    assert.deepEqual(cleanly('run', template).output, ['read 50 6F 77 65 72 31 30 21']);
    assert.deepEqual(verdicts(template), [true]);
  });
});

describe('the walkthrough', () => {
  it('shows a program that runs', () => {
    assert.deepEqual(cleanly('run', exampleIn('write')).output, ['id 29 CC 00 01 00']);
  });

  it('shows a test that passes', () => {
    assert.deepEqual(verdicts(exampleIn('test')), [true]);
  });
});
