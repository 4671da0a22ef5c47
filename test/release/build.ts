// Observes a built copy of spiseq from the outside. The same code records a release and examines
// today's build, so the two can be compared.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { inProject } from '../../scripts/lib/paths';
import { scratch } from '../support/cli';

export const IMAGE_FORMATS = ['bin', 'hex', 'srec'];

/** Between them, these print every field of `--json`. */
const JSON_COMMANDS = [
  'check failing.spiseq',
  'check absent.spiseq',
  'asm failing.spiseq',
  'run examples/read_id.spiseq --trace',
  'run failing.spiseq',
  'test failing.spiseq --coverage',
  'test failing.spiseq --list',
  'fmt failing.spiseq --check',
  'disasm 0x1131000000000000',
  'decode status 0x8001001000000000',
  'import pdbg.log',
  'export examples/read_id.spiseq --format qtest',
];

interface Schema {
  type: string;
  enum?: string[];
}

export function inFixtures(...parts: string[]): string {
  return inProject('test', 'release', 'data', ...parts);
}

export class Build {
  constructor(readonly root: string) {}

  /** One line for each name that a user may rely on. */
  interface(): string[] {
    const load = createRequire(join(this.root, 'package.json'));
    const { commands, configuration, debuggers } = load('./package.json').contributes;
    const settings = [configuration].flat().map(({ properties }) => properties);
    return [
      ...this.commandLine(),
      ...commands.map(({ command }: { command: string }) => `editor command ${command}`),
      ...settings.flatMap((properties) => attributes('setting', properties)),
      ...attributes('launch attribute', debuggers[0].configurationAttributes.launch.properties),
      ...Object.keys(load('./server/src/language/codes.ts').SEVERITIES).map((c) => `code ${c}`),
      ...JSON_COMMANDS.flatMap((line) => {
        const args = line.split(' ');
        return fields(`json ${args[0]} `, this.json(...args));
      }),
    ];
  }

  results(): Record<string, object> {
    const names = readdirSync(inFixtures('examples'));
    return Object.fromEntries(names.map((name) => [name, this.resultOf(name)]));
  }

  /** What an example does. Warnings are left out, since a later version may find more. */
  resultOf(example: string): object {
    const file = `examples/${example}`;
    const { output } = this.json('run', file);
    const { tests = [] } = this.json('test', file);
    return {
      errors: this.json('check', file).diagnostics.filter(
        ({ severity }: { severity: string }) => severity === 'error',
      ),
      sequences: this.json('asm', file).sequences.map(
        ({ name, seq, counter, mm, ecc }: Record<string, string>) =>
          `${name} ${seq} ${counter} ${mm} ${ecc}`,
      ),
      output,
      tests: tests.map(({ title, passed, output }: Record<string, unknown>) => ({
        title,
        passed,
        output,
      })),
    };
  }

  /** The file that `run --save-image` writes, given these other arguments. */
  savedImage(format: string, args: string[]): Buffer {
    const file = join(scratch(), `saved.${format}`);
    this.stdout('run', ...args, '--save-image', file);
    return readFileSync(file);
  }

  private commandLine(): string[] {
    const commands = this.stdout('--help').match(/(?<=^ {2})(?!spiseq|help)[a-z]+/gm) ?? [];
    return commands.flatMap((command) => {
      const entries = this.stdout(command, '--help').match(/^ {2}--.*(\n {4,}.*)*/gm) ?? [];
      return [`command ${command}`, ...entries.flatMap((entry) => flag(command, entry))];
    });
  }

  private json(...args: string[]): ReturnType<typeof JSON.parse> {
    return JSON.parse(this.stdout(...args, '--json'));
  }

  private stdout(...args: string[]): string {
    const cli = join(this.root, 'dist', 'cli.js');
    return spawnSync(process.execPath, [cli, ...args], { cwd: inFixtures(), encoding: 'utf8' })
      .stdout;
  }
}

/** A flag and each of its choices, from its entry in the help. */
function flag(command: string, entry: string): string[] {
  const name = `flag ${command} ${/--[\w-]+/.exec(entry)![0]}`;
  const choices = /choices:([^)]*)/.exec(entry)?.[1]?.match(/"[^"]+"/g) ?? [];
  return [name, ...choices.map((choice) => `${name} ${choice}`)];
}

function attributes(kind: string, properties: Record<string, Schema>): string[] {
  return Object.entries(properties).flatMap(([name, schema]) =>
    [schema.type, ...(schema.enum ?? [])].flat().map((detail) => `${kind} ${name}: ${detail}`),
  );
}

/** The path and the type of each value. */
function fields(path: string, value: unknown): string[] {
  if (Array.isArray(value))
    return [`${path}: list`, ...value.flatMap((v) => fields(`${path}[]`, v))];
  if (value === null) return [];
  if (typeof value !== 'object') return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => fields(`${path}.${key}`, inner));
}
