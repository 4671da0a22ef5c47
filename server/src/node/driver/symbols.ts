// Turns a process's return addresses into source lines, with `addr2line`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';

export interface CodeLocation {
  readonly functionName: string;
  readonly file: string;
  /** It counts from 1. */
  readonly line: number;
}

/** GNU's is tried first, since it is the one that comes with the compiler. */
const TOOLS = ['addr2line', 'llvm-addr2line'];
const TIMEOUT_MS = 20_000;

const MAPPING = /^([\da-f]+)-([\da-f]+) \S+ ([\da-f]+) \S+ \d+ +(\/.*)$/gm;
const ADDRESS = /^0x[\da-f]+$/;
const LOCATION = /^(.+):([1-9]\d*)(?: \(discriminator \d+\))?$/;
/** Their frames are never the user's, and their debug information is slow to load. */
const SYSTEM_LIBRARY = /^(?:\/usr)?\/lib(?:32|64)?\/|\/libc\.so/;

interface Mapping {
  readonly start: bigint;
  readonly end: bigint;
  readonly file: string;
  /** Where the start of the file is mapped. */
  readonly base: bigint;
}

/** The symbols of one process. It needs only the files, so it works after the process has ended. */
export class Symbols {
  private readonly mappings: Mapping[] = [];
  private readonly known = new Map<bigint, readonly CodeLocation[]>();
  private readonly expected = new Set<bigint>();

  /** `memoryMap` is the text of /proc/self/maps. */
  constructor(memoryMap: string) {
    const bases = new Map<string, bigint>();
    for (const [, from, to, offset, file] of memoryMap.matchAll(MAPPING)) {
      const [start, end] = [BigInt(`0x${from}`), BigInt(`0x${to}`)];
      if (!bases.has(file!)) bases.set(file!, start - BigInt(`0x${offset}`));
      this.mappings.push({ start, end, file: file!, base: bases.get(file!)! });
    }
  }

  /** The program's own file, which Linux maps first. */
  get executable(): string | undefined {
    return this.mappings[0]?.file;
  }

  /** Notes addresses that may be asked for, so that one run of the tool can look them all up. */
  expect(returnAddresses: readonly bigint[]): void {
    for (const address of returnAddresses) if (!this.known.has(address)) this.expected.add(address);
  }

  /** The calls that return to these addresses, with those that were inlined, the innermost first. */
  linesOf(returnAddresses: readonly bigint[]): CodeLocation[] {
    if (returnAddresses.some((address) => !this.known.has(address))) {
      this.expect(returnAddresses);
      this.lookUpExpected();
    }
    return returnAddresses.flatMap((address) => this.known.get(address)!);
  }

  private lookUpExpected(): void {
    const byFile = new Map<string, { base: bigint; addresses: bigint[] }>();
    for (const address of this.expected) {
      this.known.set(address, []);
      const mapping = this.mappings.find(({ start, end }) => start <= address && address < end);
      if (!mapping || SYSTEM_LIBRARY.test(mapping.file)) continue;
      if (!byFile.has(mapping.file)) byFile.set(mapping.file, { ...mapping, addresses: [] });
      byFile.get(mapping.file)!.addresses.push(address);
    }
    this.expected.clear();
    for (const [file, { base, addresses }] of byFile) {
      const type = elfTypeOf(file);
      if (!type) continue;
      // The byte before a return address is a part of the call.
      const inFile = addresses.map((address) => address - 1n - (type === 'fixed' ? 0n : base));
      addr2line(file, inFile).forEach((lines, i) => this.known.set(addresses[i]!, lines));
    }
  }
}

/** Whether the file's addresses are those that it runs at, or are counted from where it is loaded. */
function elfTypeOf(file: string): 'fixed' | 'relocated' | undefined {
  const ET_EXEC = 2;
  const header = Buffer.alloc(18);
  try {
    if (!fs.statSync(file).isFile()) return undefined;
    const descriptor = fs.openSync(file, 'r');
    fs.readSync(descriptor, header);
    fs.closeSync(descriptor);
  } catch {
    return undefined;
  }
  if (header.toString('latin1', 0, 4) !== '\x7FELF') return undefined;
  const type = header[5] === 2 ? header.readUInt16BE(16) : header.readUInt16LE(16);
  return type === ET_EXEC ? 'fixed' : 'relocated';
}

function addr2line(file: string, addresses: readonly bigint[]): CodeLocation[][] {
  const input = addresses.map((address) => `0x${address.toString(16)}\n`).join('');
  for (const tool of TOOLS) {
    const { status, stdout } = spawnSync(tool, ['-a', '-f', '-i', '-C', '-e', file], {
      input,
      encoding: 'utf8',
      timeout: TIMEOUT_MS,
      maxBuffer: 64 << 20,
      // With this variable set, the tool might fetch debug information from a server.
      env: { ...process.env, DEBUGINFOD_URLS: '' },
    });
    const found = status === 0 ? parseAddr2line(stdout) : [];
    if (found.length === addresses.length && found.some((lines) => lines.length > 0)) return found;
  }
  return [];
}

/** Each address is followed by pairs of lines: a function, and its file and line. */
function parseAddr2line(output: string): CodeLocation[][] {
  const found: CodeLocation[][] = [];
  const lines = output.split('\n');
  for (let i = 0; i < lines.length; i++) {
    if (ADDRESS.test(lines[i]!)) {
      found.push([]);
      continue;
    }
    const functionName = lines[i]!;
    const [, file, line] = LOCATION.exec(lines[++i] ?? '') ?? [];
    if (file && file !== '??') found.at(-1)?.push({ functionName, file, line: Number(line) });
  }
  return found;
}
