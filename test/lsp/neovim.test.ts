import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onPath } from '../../scripts/lib/paths';
import { CLI, scratch } from '../support/cli';
import { blocksOf, read } from '../support/pages';
import { main } from '../support/programs';
import { skipWithout } from '../support/skip';

const SESSION = `
vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end)
local found = vim.diagnostic.get(0)[1] or {}
local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 1, character = 0 } }
local _, hover = next(vim.lsp.buf_request_sync(0, 'textDocument/hover', at, 60000))
io.stdout:write(vim.json.encode({ found.code, found.lnum, hover.result.contents.value }))
`;

describe("the docs' set-up for Neovim", function () {
  this.timeout(180_000);

  it('shows what a run finds, and a hover', function () {
    if (!onPath('nvim')) skipWithout(this, 'Neovim');
    const setUp = blocksOf(read('docs/editor.md')).find(({ language }) => language === 'lua')!;
    const cwd = scratch({
      'init.lua': setUp.text,
      'session.lua': SESSION,
      'a.spiseq': main('expect 1 == 2'),
    });
    fs.symlinkSync(CLI, path.join(cwd, 'spiseq'));
    const PATH = [cwd, path.dirname(process.execPath), process.env.PATH].join(path.delimiter);
    const flags = '--headless -n -i NONE -u init.lua a.spiseq -S session.lua -c qa!'.split(' ');
    const output = execFileSync('nvim', flags, { cwd, env: { PATH, HOME: cwd }, encoding: 'utf8' });
    const [code, line, hover] = JSON.parse(output);
    assert.deepEqual([code, line], ['expect-failed', 1]);
    assert.match(hover, /expect CONDITION/);
  });
});
