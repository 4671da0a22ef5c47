// Each command's name, arguments and help. Only the servers are imported late: the bundler turns
// the constants of such a module into variables, which slows a run.
import type { Command } from 'commander';
import { ECC_MODES } from '../../hardware/registers';
import { HEADER_SETS } from '../../node/driver/includeFolder';
import {
  choice,
  processorOption,
  engineNumber,
  imageFormatOption,
  portNumber,
  repeatable,
  targetOption,
  timingOption,
  withBoardImageFlags,
  withFindingFlags,
  withImageFlags,
  withJson,
  withOutputFlags,
  withOutsideDriverFlags,
  withProgramFlags,
  withRunFlags,
  withSimulatorFlags,
} from '../flags';
import { imageStatus } from '../imageFlags';
import { asmCommand as asm } from './asm';
import { bmcCommand as bmc, DEFAULT_BMC_PORT } from './bmc';
import { checkCommand as check } from './check';
import { decodeValueCommand as decode } from './decode';
import { disasmCommand as disasm } from './disasm';
import { driveCommand as drive } from './drive';
import { exportCommand as exportRun } from './export';
import { fmtCommand as fmt } from './fmt';
import { hwmonCommand as hwmon } from './hwmon';
import { importCommand as importLog } from './import';
import { inspectCommand as inspect } from './inspect';
import { byteCount, planCommand as plan } from './plan';
import { qtestCommand as qtest } from './qtest';
import { replayCommand as replay } from './replay';
import { runCommand as run } from './run';
import { testCommand as test } from './test';

/** It takes the arguments and then the flags, and gives the status. */
type Execute = (...args: never[]) => number | Promise<number>;

export function defineCommands(program: Command, finished: (status: number) => void): void {
  function define(usage: string, description: string, execute: Execute): Command {
    const command = program.command(usage).description(description);
    return command.action(async (...args) =>
      finished((await execute(...(args as never[]))) || imageStatus(command.opts())),
    );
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

  withJson(define('plan', 'derive the sequence and host code for one frame', plan))
    .requiredOption('--send <bytes>', 'how many bytes the frame sends', byteCount)
    .option('--receive <bytes>', 'how many it then receives (default: 0)', byteCount)
    .addOption(targetOption('the controller to plan for (default: p10)'))
    .addOption(
      choice('--ecc <mode>', 'for received check bytes (default: off)', [...new Set(ECC_MODES)]),
    )
    .addOption(
      choice('--format <name>', 'c prints macros and the order of accesses', ['text', 'c']),
    );

  program.commandsGroup('Drivers:');
  withOutsideDriverFlags(
    define('drive [command...]', 'run your own C driver on the simulator, with every check', drive),
  )
    .usage('[options] -- <command...>')
    .option('--no-skip', 'let no time skip while the driver polls, to test time-outs that count')
    .addOption(choice('--cflags [headers]', 'print the flags for the compiler', HEADER_SETS));

  program.commandsGroup('Registers and logs:');
  withJson(define('disasm <seq...>', 'print a sequence constant as source', disasm))
    .option('--counter <value>', 'the counter register (default: 0)')
    .option('--mm <value>', 'the mm register, which holds the match value')
    .option('--exact', 'keep a leading 0x10 as deselect')
    .addOption(
      choice('--ecc <mode>', 'default: check if a receive has 9 bytes, else off', [
        ...new Set(ECC_MODES),
      ]),
    );

  withJson(
    define(
      'decode <what> [value...]',
      'explain the value of a register (by name or address), a line of a log, or an occ response',
      decode,
    ),
  )
    .option('--all', 'list the fields that are 0 too')
    // A log's line may have options of its own.
    .allowUnknownOption();

  withFindingFlags(
    define('replay <log>', 'check a register log, line by line; - is standard input', replay),
  ).addOption(processorOption());

  withImageFlags(
    withJson(
      define('import <log>', 'print a register log as a program; - is standard input', importLog),
    ),
  )
    .addOption(targetOption('in place of the one that suits the log'))
    .addOption(processorOption())
    .option('--exact', 'keep every access, in its order');

  withRunFlags(
    define('export <file>', "print main's register accesses as a script", exportRun),
  ).addOption(
    choice('--format <name>', 'pdbg is for a BMC, qtest for QEMU', [
      'pdbg',
      'qtest',
    ]).makeOptionMandatory(),
  );

  program.commandsGroup('Images:');
  withJson(define('inspect <image>', 'say what a SEEPROM image holds, and what is wrong', inspect))
    .option('--ecc', 'check every word, and not only where the layout has check bytes')
    .option(
      '--engine <number>',
      'the engine whose regions it has (default: by its contents)',
      engineNumber,
    )
    .option('--against <file>', 'list the ranges in which another image differs')
    .addOption(imageFormatOption())
    .addOption(imageFormatOption('--against-format', 'the other image'));

  program.commandsGroup('The machine:');
  withSimulatorFlags(define('hwmon [file]', "run main, then print the OCC's hwmon files", hwmon));
  withSimulatorFlags(
    define('bmc [file]', 'run main, then serve the BMC over HTTPS on 127.0.0.1', bmc),
  ).option('--port <number>', `0 takes a free one (default: ${DEFAULT_BMC_PORT})`, portNumber);

  program.commandsGroup('Servers:');
  define('lsp', 'serve the Language Server Protocol to an editor', async () =>
    (await import('./servers')).lspCommand(),
  )
    .option('--stdio', 'on standard input and output, which is also the default')
    .option('--clientProcessId <id>', 'end when this process does')
    // Editors add flags of their own.
    .allowUnknownOption()
    .allowExcessArguments();
  define('dap', 'serve the Debug Adapter Protocol on standard input and output', async () =>
    (await import('./servers')).dapCommand(),
  );
  withImageFlags(define('qtest', "answer QEMU's qtest lines on standard input and output", qtest))
    .addOption(targetOption('whom the model follows (default: p10)'))
    .addOption(timingOption('overlap lets the host go on during a shift (default: lockstep)'));
}
