// Each command's name, arguments and help. Only the servers are imported late: the bundler turns
// the constants of such a module into variables, which slows a run.
import type { Command } from 'commander';
import { ECC_MODES } from '../../hardware/registers';
import {
  choice,
  repeatable,
  targetOption,
  timingOption,
  withBoardImageFlags,
  withImageFlags,
  withJson,
  withOutputFlags,
  withProgramFlags,
  withRunFlags,
  withSimulatorFlags,
} from '../flags';
import { asmCommand as asm } from './asm';
import { checkCommand as check } from './check';
import { decodeCommand as decode } from './decode';
import { disasmCommand as disasm } from './disasm';
import { exportCommand as exportRun } from './export';
import { fmtCommand as fmt } from './fmt';
import { importCommand as importLog } from './import';
import { qtestCommand as qtest } from './qtest';
import { runCommand as run } from './run';
import { testCommand as test } from './test';

/** It takes the arguments and then the flags, and gives the status. */
type Execute = (...args: never[]) => number | Promise<number>;

export function defineCommands(program: Command, finished: (status: number) => void): void {
  function define(usage: string, description: string, execute: Execute): Command {
    return program
      .command(usage)
      .description(description)
      .action(async (...args) => finished(await execute(...(args as never[]))));
  }

  program.commandsGroup('Programs:');
  withBoardImageFlags(
    withSimulatorFlags(
      define('check <path...>', 'check each file or folder, and run its main and its tests', check),
    ),
  );

  withProgramFlags(define('asm <file>', "print each sequence's register values", asm)).addOption(
    choice('--format <name>', 'c prints a C header', ['text', 'c']),
  );

  withOutputFlags(
    withRunFlags(
      define('run <file>', 'run main, or else the first sequence, on the simulator', run),
    ),
  );

  withBoardImageFlags(
    withSimulatorFlags(
      define('test [path...]', 'run the tests, each on a fresh board (default: this folder)', test),
    ),
  )
    .option('--junit <file>', 'also save the results as JUnit XML')
    .option('--lcov <file>', 'also save the coverage as an LCOV tracefile')
    .option('--only <title>', 'run only this test; repeat it for more', repeatable)
    .option('--list', 'name the tests, and run none')
    .option('--coverage', 'count the statements, opcodes and branches that ran');

  withJson(define('fmt <path...>', 'format each file or folder in place', fmt)).option(
    '--check',
    'change nothing, but name the files that would change',
  );

  program.commandsGroup('Registers and logs:');
  withJson(define('disasm <seq...>', 'print a sequence constant as source', disasm))
    .option('--counter <value>', 'the counter register (default: 0)')
    .option('--mm <value>', 'the mm register, which holds the match value')
    .addOption(
      choice('--ecc <mode>', 'default: check if a receive has 9 bytes, else off', [
        ...new Set(ECC_MODES),
      ]),
    );

  withJson(define('decode <register> <value...>', 'explain a hex value, field by field', decode));

  withImageFlags(
    withJson(
      define(
        'import <log>',
        'print a QEMU, qtest, Linux or pdbg log as a program; - is standard input',
        importLog,
      ),
    ),
  )
    .addOption(targetOption('in place of the one that suits the log'))
    .option('--exact', 'keep every access, in its order');

  withRunFlags(
    define('export <file>', "print main's register accesses as a script", exportRun),
  ).addOption(
    choice('--format <name>', 'pdbg is for a BMC, qtest for QEMU', [
      'pdbg',
      'qtest',
    ]).makeOptionMandatory(),
  );

  program.commandsGroup('Servers:');
  define('lsp', 'serve the Language Server Protocol to an editor', async () =>
    (await import('./lsp')).lspCommand(),
  )
    .option('--stdio', 'on standard input and output, which is also the default')
    .option('--clientProcessId <id>', 'end when this process does')
    // Editors add flags of their own.
    .allowUnknownOption()
    .allowExcessArguments();
  define('dap', 'serve the Debug Adapter Protocol on standard input and output', async () =>
    (await import('./dap')).dapCommand(),
  );
  withImageFlags(define('qtest', "answer QEMU's qtest lines on standard input and output", qtest))
    .addOption(targetOption('whom the model follows (default: p10)'))
    .addOption(timingOption('overlap lets the host go on during a shift (default: lockstep)'));
}
