// Each command's name, arguments and help. Its code is loaded only when it runs, to start fast.
import type { Command } from 'commander';
import { choice, repeatable, withProgramFlags, withRunFlags, withSimulatorFlags } from '../flags';

/** A command's file exports this. It takes the arguments and then the flags, and gives the status. */
interface CommandModule {
  execute(...args: unknown[]): number | Promise<number>;
}

export function defineCommands(program: Command, finished: (status: number) => void): void {
  function define(usage: string, description: string, load: () => Promise<CommandModule>): Command {
    return program
      .command(usage)
      .description(description)
      .action(async (...args: unknown[]) => finished(await (await load()).execute(...args)));
  }

  program.commandsGroup('Programs:');
  withSimulatorFlags(
    define(
      'check <file...>',
      'read each file, then run its main and its tests',
      () => import('./check'),
    ),
  );

  withProgramFlags(
    define('asm <file>', "print each sequence's register values", () => import('./asm')),
  ).addOption(choice('--format <name>', 'c prints a C header', ['text', 'c']));

  withRunFlags(
    define(
      'run <file>',
      'run main, or else the first sequence, on the simulator',
      () => import('./run'),
    ),
  )
    .option('--save-image <file>', 'save the SEEPROM afterwards; .hex and .srec choose a format')
    .option('--vcd <file>', 'save the bus as a waveform')
    .option('--trace', 'log each statement, register access, opcode and frame')
    .option('--no-unfold', 'in the trace, leave out FSI frames and chip-op words');

  withSimulatorFlags(
    define('test <file...>', 'run the tests, each on a fresh board', () => import('./test')),
  )
    .option('--junit <file>', 'also save the results as JUnit XML')
    .option('--only <title>', 'run only this test; repeat it for more', repeatable)
    .option('--list', 'name the tests, and run none')
    .option('--coverage', 'count the statements, opcodes and branches that ran');
}
