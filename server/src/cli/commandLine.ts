// Runs one command, and turns whatever goes wrong into a sentence and an exit status.
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { FormatError } from '../formats/formatError';
import { FileError } from '../language/files';
import { defineCommands } from './commands';
import { Status, UsageError } from './status';
import { ClosedOutput, printJson, shownPath, stderr, stdout } from './terminal';

const AFTER_HELP = `
Exit status: 0 fine; 1 an error or a failed test (with --strict, a warning too);
2 bad usage or an unreadable file.

Examples:
  spiseq check boot.spiseq
  spiseq run boot.spiseq --trace
  spiseq disasm 0x113448E210000000 --counter 0x0000000200000F00
  spiseq decode status 0x8001001000000000`;

export async function runCommandLine(args: readonly string[]): Promise<number> {
  let status: number = Status.fine;
  const program = new Command('spiseq')
    .description("Write, check and run programs for the IBM Power10 SPI controller's sequencer.")
    .version(version)
    .addHelpText('after', AFTER_HELP)
    .showHelpAfterError('Add --help to see the usage.')
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
    })
    .exitOverride();
  defineCommands(program, (result) => (status = result));
  try {
    try {
      await program.parseAsync(args, { from: 'user' });
    } catch (error) {
      status = explain(error, args.includes('--json'));
    }
    stdout.flush();
  } catch (error) {
    if (error instanceof ClosedOutput) return status;
    stderr.line(`spiseq: ${(error as Error).message}`);
    return Status.unusable;
  }
  return status;
}

function explain(error: unknown, json: boolean): number {
  if (error instanceof ClosedOutput) throw error;
  if (error instanceof CommanderError && error.exitCode === 0) return Status.fine;
  const message = sentenceFor(error);
  // Commander has printed its own.
  if (!(error instanceof CommanderError)) stderr.line(`spiseq: ${message}`);
  if (json) printJson({ error: message.replace(/^error: /, '') });
  return Status.unusable;
}

function sentenceFor(error: unknown): string {
  if (error instanceof FileError) return `Cannot read ${shownPath(error.path)}: ${error.reason}.`;
  const { message } = error as Error;
  const isExpected = [UsageError, FormatError, CommanderError].some(
    (kind) => error instanceof kind,
  );
  return isExpected ? message : `An internal error stopped this command: ${message}`;
}
