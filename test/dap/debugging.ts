// A debug session with the adapter, over the real protocol.
import { DebugClient } from '@vscode/debugadapter-testsupport';
import type { DebugProtocol } from '@vscode/debugprotocol';
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import { Adapter } from '../../server/src/dap/adapter';
import { CLI, scratch } from '../support/cli';
import { lineOf } from '../support/programs';

/* eslint-disable @typescript-eslint/no-explicit-any -- each request has a body of its own shape */
type Body = any;

export const READ_BLOCK = `.equ READ, 0x03

sequence read_block(words = 2)
    .count1 words - 1
    .n2 reload, force, tx, rx
    select 1
    shift_n1 4
next:
    shift_n2 8
    bne_inc1 next
    deselect
end

; Reads 16 bytes.
routine fetch(address)
    load read_block(2)
    send READ, be(address, 3)
    pace
    return recv(16)
end

routine main
    poke 0x100, "Sixteen bytes..."
    let data = fetch(0x100)

    ; a comment
    print data
    repeat 5 as i
        let square = i * i
    end
    print "done"
end

test "erased"
    expect fetch(0)[0] == 0xFF
end
`;

export interface Options {
  launch?: object;
  initialize?: object;
  files?: Record<string, string | Uint8Array>;
  name?: string;
  /** Runs the built `spiseq dap`, which takes longer to start than the same code in this process. */
  spawned?: boolean;
}

function spawned(cwd: string) {
  const child = spawn(process.execPath, [CLI, 'dap'], { cwd, stdio: ['pipe', 'pipe', 'inherit'] });
  const { stdin, stdout } = child;
  const status = once(child, 'exit').then(([code]) => code as number);
  return { stdin, stdout, status, kill: () => child.kill() };
}

function inThisProcess() {
  const [stdin, stdout] = [new PassThrough(), new PassThrough()];
  const status = new Promise((done) => new Adapter(() => done(0)).start(stdin, stdout));
  return { stdin, stdout, status, kill: () => stdin.destroy() };
}

const open = new Set<Debugging>();

export class Debugging extends DebugClient {
  readonly folder: string;
  readonly program: string;
  /** Every event and response so far, in order. */
  readonly log: { name: string; body: Body }[] = [];
  readonly adapter;

  constructor(
    readonly text: string,
    private readonly options: Options = {},
  ) {
    super('', '', 'spiseq');
    const { name = 'main.spiseq', files } = options;
    this.folder = scratch({ [name]: text, ...files });
    this.program = path.join(this.folder, name);
    this.adapter = options.spawned ? spawned(this.folder) : inThisProcess();
    this.connect(this.adapter.stdout, this.adapter.stdin);
    // The base class has no way to hear every message.
    const receiver = this as unknown as { dispatch(raw: string): void };
    const dispatch = receiver.dispatch.bind(this);
    receiver.dispatch = (raw) => {
      const { event, command, body } = JSON.parse(raw);
      this.log.push({ name: event ?? `${command} response`, body });
      dispatch(raw);
      if (event === 'stopped' || event === 'terminated') this.emit('halted', body);
    };
    open.add(this);
  }

  async ask(command: string, args: object = {}): Promise<Body> {
    return (await this.send(command, { threadId: 1, ...args })).body;
  }

  /** Launches, but runs nothing yet. */
  async prepare() {
    const abilities = { supportsMemoryEvent: true, supportsInvalidatedEvent: true };
    await this.ask('initialize', { adapterID: 'spiseq', ...abilities, ...this.options.initialize });
    const { program, folder } = this;
    const cwd = this.options.spawned ? undefined : folder;
    await this.ask('launch', { program, cwd, ...this.options.launch });
    return this;
  }

  /** Gives the `stopped` event that follows the request, or undefined if the session ends. */
  async go(command: string, args: object = {}): Promise<DebugProtocol.StoppedEvent['body']> {
    const [[stop]] = await Promise.all([once(this, 'halted'), this.ask(command, args)]);
    return stop;
  }

  /** Where each request leads, as `where` says it. */
  async walk(...commands: string[]) {
    const places = [];
    for (const command of commands) places.push((await this.go(command)) && (await this.where()));
    return places;
  }

  /** The number of the first line that has this text. */
  lineOf(text: string) {
    return lineOf(this.text, text);
  }

  async breakAt(...wanted: (string | number | ({ at: string } & Record<string, string>))[]) {
    const breakpoints = wanted.map((one) =>
      typeof one === 'object'
        ? { ...one, line: this.lineOf(one.at) }
        : { line: typeof one === 'string' ? this.lineOf(one) : one },
    );
    const body = await this.ask('setBreakpoints', { source: { path: this.program }, breakpoints });
    return body.breakpoints as DebugProtocol.Breakpoint[];
  }

  async breakOn(...names: string[]): Promise<DebugProtocol.Breakpoint[]> {
    const breakpoints = names.map((name) => ({ name }));
    return (await this.ask('setFunctionBreakpoints', { breakpoints })).breakpoints;
  }

  async stack(): Promise<DebugProtocol.StackFrame[]> {
    return (await this.ask('stackTrace')).stackFrames;
  }

  /** The top frame: `read_block[3]` in the sequencer, and else the text of the line. */
  async where() {
    const [{ name, line, source }] = await this.stack();
    if (name.endsWith(']') || source?.path !== this.program) return name;
    return this.text.split(/\r\n|\r|\n/)[line - 1].trim();
  }

  async value(expression: string, context = 'watch', frameId?: number): Promise<string> {
    return (await this.ask('evaluate', { expression, context, frameId })).result;
  }

  /** The reference of a scope of the top frame, or of an item within one. */
  async reference(scope: string, ...names: string[]): Promise<number> {
    const [{ id }] = await this.stack();
    let items: DebugProtocol.Variable[] = (await this.ask('scopes', { frameId: id })).scopes;
    let variablesReference = 0;
    for (const name of [scope, ...names]) {
      if (variablesReference)
        items = (await this.ask('variables', { variablesReference })).variables;
      variablesReference = items.find((item) => item.name === name)!.variablesReference;
    }
    return variablesReference;
  }

  async variables(scope: string, ...names: string[]): Promise<Record<string, string>> {
    const variablesReference = await this.reference(scope, ...names);
    const { variables } = await this.ask('variables', { variablesReference });
    return Object.fromEntries(variables.map(({ name, value }: Body) => [name, value]));
  }

  async set([scope, ...names]: string[], value: string): Promise<string> {
    const variablesReference = await this.reference(scope, ...names.slice(0, -1));
    return (await this.ask('setVariable', { variablesReference, name: names.at(-1), value })).value;
  }

  async memory(offset: number, count: number, memoryReference = 'seeprom') {
    const { data } = await this.ask('readMemory', { memoryReference, offset, count });
    return Buffer.from(data, 'base64').toString('latin1');
  }

  events(name: string) {
    return this.log.filter((entry) => entry.name === name).map(({ body }) => body);
  }

  /** The lines of one category. */
  printed(category = 'stdout') {
    const pieces = this.events('output').filter((piece) => piece.category === category);
    return pieces.flatMap(({ output }) => output.split('\n').slice(0, -1)) as string[];
  }

  get exitCode() {
    return this.events('exited')[0]?.exitCode;
  }
}

/** Stopped before its first statement. */
export async function atEntry(text = READ_BLOCK, options: Options = {}) {
  const launch = { stopOnEntry: true, ...options.launch };
  const session = await new Debugging(text, { ...options, launch }).prepare();
  assert.equal((await session.go('configurationDone')).reason, 'entry');
  return session;
}

/** Stopped on the first line that has this text, with no breakpoint left. */
export async function atLine(line: string, text = READ_BLOCK, options: Options = {}) {
  const session = await new Debugging(text, options).prepare();
  await session.breakAt(line);
  assert.equal((await session.go('configurationDone')).reason, 'breakpoint');
  await session.breakAt();
  return session;
}

/** `describe`, with time for a loaded machine, and no adapter left behind. */
export function describeDebugging(title: string, body: () => void) {
  describe(title, function () {
    this.timeout(120_000);
    afterEach(() => {
      for (const { adapter } of open) adapter.kill();
      open.clear();
    });
    body();
  });
}
