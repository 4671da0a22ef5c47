// It runs under Wine, uses the command line and both servers, and saves what they said as JSON.
// Pipes from Unix do not work there, so this script has to start them itself.
/* global process, Buffer, require */
/* eslint-disable @typescript-eslint/no-require-imports */
const { spawn, spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');

const root = process.cwd();
const cli = path.join(root, 'spiseq', 'dist', 'cli.js');
const work = path.join(root, 'My Work');

function command(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cli, ...args], {
    cwd: work,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

/** Both protocols put a Content-Length header before each message. */
function server(name) {
  const child = spawn(process.execPath, [cli, name], { cwd: work });
  const messages = [];
  let unread = Buffer.alloc(0);
  let wake = () => {};
  child.stdout.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk]);
    for (let header; (header = /^Content-Length: (\d+)\r\n\r\n/.exec(unread.toString('latin1')));) {
      const end = header[0].length + Number(header[1]);
      if (unread.length < end) break;
      messages.push(JSON.parse(unread.subarray(header[0].length, end)));
      unread = unread.subarray(end);
    }
    wake();
  });
  return {
    stop: () => child.kill(),
    send(message) {
      const text = JSON.stringify(message);
      child.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
    },
    async first(isWanted) {
      while (!messages.some(isWanted)) await new Promise((resolve) => (wake = resolve));
      return messages.find(isWanted);
    },
  };
}

/** As VS Code writes it: with a small drive letter, whatever the server was started with. */
function uriOf(file) {
  return `file:///${file[0].toLowerCase()}%3A${encodeURI(file.slice(2).replaceAll('\\', '/'))}`;
}

async function languageServer() {
  const { send, first, stop } = server('lsp');
  let lastId = 0;
  const ask = (method, params) => {
    const id = ++lastId;
    send({ jsonrpc: '2.0', id, method, params });
    return first((message) => message.id === id && !message.method);
  };
  const open = (file) => {
    const textDocument = {
      uri: uriOf(file),
      languageId: 'spiseq',
      version: 1,
      text: fs.readFileSync(file, 'utf8'),
    };
    send({ jsonrpc: '2.0', method: 'textDocument/didOpen', params: { textDocument } });
    return textDocument;
  };
  const rename = ({ uri, text }, word) => {
    const lines = text.slice(0, text.indexOf(word)).split('\n');
    const position = { line: lines.length - 1, character: lines.at(-1).length };
    return ask('textDocument/rename', { textDocument: { uri }, position, newName: 'renamed' });
  };
  await ask('initialize', { processId: null, rootUri: uriOf(work), capabilities: {} });
  send({ jsonrpc: '2.0', method: 'initialized', params: {} });
  const program = open(path.join(work, 'main.spiseq'));
  const published = await first(({ params }) => params?.uri === program.uri && params.diagnostics);
  const library = open(path.join(root, 'spiseq', 'server', 'library', 'seeprom.spiseq'));
  const result = {
    diagnostics: published.params.diagnostics,
    ownName: await rename(program, 'ANSWER'),
    libraryName: await rename(library, 'seeprom_read('),
  };
  stop();
  return result;
}

async function debugAdapter() {
  const { send, first, stop } = server('dap');
  let lastSeq = 0;
  const ask = (command, args) => {
    const seq = ++lastSeq;
    send({ seq, type: 'request', command, arguments: args });
    return first((message) => message.request_seq === seq);
  };
  const program = path.join(work, 'main.spiseq');
  await ask('initialize', { adapterID: 'spiseq' });
  await ask('launch', { program });
  await ask('setBreakpoints', {
    source: { path: program.toUpperCase() },
    breakpoints: [{ line: 5 }],
  });
  await ask('configurationDone');
  const { event } = await first(({ event }) => event === 'stopped' || event === 'terminated');
  const { body } = await ask('stackTrace', { threadId: 1 });
  stop();
  return { event, line: body?.stackFrames[0].line };
}

async function main() {
  const results = {
    platform: process.platform,
    run: command('run', 'main.spiseq', '--save-image', 'saved.bin'),
    check: command('check', '--strict', '*.SPISEQ', 'sub\\*.spiseq'),
    test: command('test'),
    fmt: command('fmt', '--check', '.'),
    drive: command('drive', '--', process.execPath, '--version'),
    lsp: await languageServer(),
    dap: await debugAdapter(),
  };
  fs.writeFileSync('results.json', JSON.stringify(results));
}

void main();
