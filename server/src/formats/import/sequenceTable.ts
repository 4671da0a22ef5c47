// The distinct sequences of a log, each named for what it is used for.
import { opcodesOf } from '../../hardware/opcodes';
import { hexWord } from '../../hardware/notation';
import type { CommandName, SeepromCommand } from '../../hardware/seeprom';
import { segmentOf, shiftOf } from '../../hardware/shift';
import type { Target } from '../../hardware/targets';
import type { Configuration } from '../../language/sequences/assembly';
import { SEVERITIES } from '../../language/codes';
import { disassemble } from '../../language/sequences/disassembler';
import type { RuleFinding } from '../../language/sequences/rules';
import { FormatError } from '../formatError';
import { LOG_LIMITS } from '../logs';
import { findingsIn } from '../rawFindings';
import { uniqueNames } from '../names';

export interface LoggedSequence {
  readonly configuration: Configuration;
  /** With one, a program that defines this sequence would not start. */
  readonly error: RuleFinding | undefined;
  /** What each transaction through it asked of a SEEPROM, if anything. */
  readonly commands: Set<SeepromCommand | undefined>;
}

const NAMES: Partial<Record<CommandName, string>> = {
  READ: 'read_data',
  WRITE: 'write_data',
  WREN: 'write_enable',
  WRDI: 'write_disable',
  RDSR: 'read_status',
  WRSR: 'write_status',
  SPID: 'read_id',
};

export class SequenceTable {
  private readonly known = new Map<string, LoggedSequence>();

  constructor(private readonly target: Target) {}

  get(configuration: Configuration): LoggedSequence {
    const { seq, counter, mm, ecc } = configuration;
    const key = [seq.hi, seq.lo, counter.hi, counter.lo, mm?.hi, mm?.lo, ecc].join();
    const sequence = this.known.get(key) ?? {
      configuration,
      error: findingsIn(configuration, this.target).find(
        ({ rule }) => SEVERITIES[rule.code] === 'error',
      ),
      commands: new Set(),
    };
    if (this.known.set(key, sequence).size <= LOG_LIMITS.sequences) return sequence;
    throw new FormatError(
      `The log has more than ${LOG_LIMITS.sequences} different sequences. Import a part of it.`,
    );
  }

  /** Of those with no error. Call it last, since a name depends on every use. */
  define(): Map<LoggedSequence, { name: string; source: string }> {
    const unique = uniqueNames();
    const loadable = [...this.known.values()].filter(({ error }) => !error);
    return new Map(
      loadable.map((sequence) => {
        const name = unique(nameOf(sequence));
        const { source } = disassemble({ ...sequence.configuration, name });
        return [sequence, { name, source: `; ${hexWord(sequence.configuration.seq)}\n${source}` }];
      }),
    );
  }
}

function nameOf({ commands, configuration: { seq, counter, ecc } }: LoggedSequence): string {
  if (commands.size === 0) return 'standby';
  const [command] = commands;
  if (command && commands.size === 1) return NAMES[command.name] ?? command.name.toLowerCase();
  const shifts = opcodesOf(seq).filter(segmentOf);
  return shifts.some((byte) => shiftOf(byte, counter, ecc).receives) ? 'query' : 'command';
}
