import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { inProject } from '../../scripts/lib/paths';
import { stageExtension } from '../../scripts/lib/vsix';
import { scratch } from '../support/cli';
import { compile, dataText, drive, lineMarked, needs, STRICT_C } from './support';

function exampleFolder() {
  const folder = scratch();
  fs.cpSync(inProject('examples', 'driver'), folder, { recursive: true });
  fs.rmSync(path.join(folder, 'test'), { force: true });
  return folder;
}

const SOURCES = ['seeprom.c', 'test.c', '-o', 'test'];
const DRIVER = fs.readFileSync(inProject('examples', 'driver', 'seeprom.c'), 'utf8');
const lineWith = (text: string) => DRIVER.split('\n').findIndex((line) => line.includes(text)) + 1;

/** The example's one finding, as its place and its callers. */
function assertFindsTheBug(
  { diagnostics, exitCode },
  callers = ['seeprom.c', 'seeprom.c', 'test.c'],
) {
  const [{ code, file, line, related }, ...others] = diagnostics;
  assert.deepEqual(
    [exitCode, others, code, file, line],
    [0, [], 'page-wrap', 'seeprom.c', lineWith('spiseq_putscom(')],
  );
  assert.deepEqual(
    related.map((note) => note.file),
    callers,
  );
  if (callers.length > 0) assert.equal(related[0].line, lineWith('put(TDR, word)'));
}

describe('the C headers', () => {
  before(function () {
    needs(this, 'gcc', 'g++', 'make', 'addr2line');
  });

  it("find the example's bug from an install with a space in its path, and pass its correction", () => {
    const install = path.join(scratch(), 'my extensions');
    stageExtension(install);
    const cwd = exampleFolder();
    const env = { ...process.env, XDG_CACHE_HOME: scratch() };
    const tool = `SPISEQ=${process.execPath} "${install}/dist/cli.js"`;
    const make = () => spawnSync('make', ['-B', 'check', tool], { cwd, env, encoding: 'utf8' });

    const before = make();
    assert.match(before.stderr, /^seeprom\.c:\d+:5: warning: .*\[page-wrap\]$/m);
    assert.notEqual(before.status, 0);
    const corrected = DRIVER.replace('room = PAGE_BYTES', '$& - address % PAGE_BYTES');
    fs.writeFileSync(path.join(cwd, 'seeprom.c'), corrected);
    const after = make();
    assert.equal(after.status, 0, after.stderr);
  });

  it('give the line with no debug information, in C++ and in a shared library', () => {
    const cwd = exampleFolder();
    const warnings = STRICT_C.slice(1);
    compile(cwd, [
      'g++',
      '-std=c++11',
      ...warnings,
      '-fPIC',
      '-shared',
      'seeprom.c',
      '-o',
      'lib.so',
    ]);
    compile(cwd, ['g++', 'test.c', './lib.so', '-o', 'test']);
    assertFindsTheBug(drive(['./test'], [], cwd), []);
  });

  it('share one channel among source files, and place a call through a pointer', () => {
    const cwd = scratch({
      'src/a.c': '#include <spiseq.h>\nvoid set(void) { spiseq_putscom(0xC0044, 7); }\n',
      'src/b.cpp': `#include <spiseq.h>
        extern "C" void set(void);
        int (*volatile get)(uint64_t, uint64_t *) = spiseq_getscom;
        int main() { uint64_t mm, none; set(); get(0xC0044, &mm);
          get(1, &none);
          return mm; }`,
    });
    compile(path.join(cwd, 'src'), ['gcc', '-g', '-O2', '-flto', 'a.c', 'b.cpp', '-o', '../test']);
    const { exitCode, diagnostics } = drive(['./test'], [], cwd);
    const { file, line } = diagnostics.find(({ code }) => code === 'access-failed');
    assert.deepEqual([exitCode, file, line], [7, 'src/b.cpp', 5]);
  });

  it('report at the caller of a helper that passes its place on', () => {
    const cwd = scratch({
      'helper.c': `#include <spiseq.h>
        void put(struct spiseq_location at, uint64_t address) { spiseq_putscom_at(at, address, 0); }`,
      'main.c': `#include <spiseq.h>
        void put(struct spiseq_location at, uint64_t address);
        static void start(void) { put(SPISEQ_HERE, 1); }
        int main(void) { start(); }`,
    });
    compile(cwd, ['gcc', '-g', 'helper.c', 'main.c', '-o', 'test']);
    const [found] = drive(['./test'], [], cwd).diagnostics;
    const places = [found, ...found.related].map(({ file, line }) => `${file}:${line}`);
    assert.deepEqual(places, ['main.c:3', 'main.c:4']);
  });

  for (const compiler of [
    ['gcc', '-O2', '-flto', ...STRICT_C],
    ['gcc', '-fsanitize=address,undefined', ...STRICT_C],
    ['clang', '-O2', ...STRICT_C],
    ['g++', '-Wall', '-Wold-style-cast', '-Werror'],
  ]) {
    it(`leave names such as send and read to the driver, with ${compiler.join(' ')}`, function () {
      needs(this, compiler[0]);
      const cwd = scratch({ 'names.c': dataText('names.c') });
      compile(cwd, [...compiler, '-g', 'names.c', '-o', 'test']);
      const { status, stderr, accesses } = drive(['./test'], ['--strict'], cwd);
      assert.deepEqual([status, stderr, accesses > 0], [0, '', true]);
    });
  }

  it('work under gdb', function () {
    needs(this, 'gdb');
    const cwd = exampleFolder();
    compile(cwd, ['gcc', '-g', ...STRICT_C, ...SOURCES]);
    const commands = ['break seeprom_read', 'run', 'continue'].flatMap((line) => ['-ex', line]);
    const gdb = [
      'gdb',
      '-nx',
      '-batch',
      '-iex',
      'set debuginfod enabled off',
      ...commands,
      './test',
    ];
    assertFindsTheBug(drive(gdb, [], cwd));
  });

  it('work big-endian, under qemu-user', function () {
    needs(this, 'powerpc64-linux-gnu-gcc', 'qemu-ppc64');
    const cwd = exampleFolder();
    compile(cwd, ['powerpc64-linux-gnu-gcc', '-g', '-O1', '-static', ...STRICT_C, ...SOURCES]);
    const report = drive(['qemu-ppc64', './test'], [], cwd);
    assert.deepEqual(report.output, ['The header reads back.']);
    assertFindsTheBug(report);
  });

  it('have what a FAPI2 driver uses', () => {
    const text = dataText('fapi2_test.C');
    const cwd = scratch({ 'test.C': text });
    compile(cwd, ['g++', '-std=c++11', '-Wall', '-Werror', 'test.C', '-o', 'test'], 'fapi2');
    const { output, stderr, diagnostics } = drive(['./test'], [], cwd);
    assert.deepEqual(output, ['29CC000100', '38 13000000 1500000000003801 11', '1', '1']);
    assert.match(stderr, /^bit 0 never came in 0x[\dA-F]{16}\n$/);
    assert.deepEqual(
      diagnostics.map(({ code, line }) => [code, line]),
      [['access-failed', lineMarked('bad address', text)]],
    );
  });
});
