// Assembles and checks sequences: with their defaults, and with the arguments of each `load`.
import type { Target } from '../../hardware/targets';
import type { DiagnosticCode } from '../codes';
import { diagnostic, type Diagnostic, type Report } from '../diagnostic';
import { LIMITS } from '../limits';
import { extentOf } from '../parse/syntax';
import type { Evaluator } from '../semantics/evaluator';
import type { SequenceDefinition } from '../semantics/names';
import { mention, showValue, type Value } from '../semantics/values';
import type { Place } from '../textFile';
import { assemble } from './assembler';
import type { Assembly, Configuration } from './assembly';
import { walkSequence, type Flow } from './flow';
import { applyRules, type RuleFinding } from './rules';

export interface CheckedSequence {
  readonly assembly: Assembly;
  /** Absent if the sequence cannot be encoded. */
  readonly flow: Flow | undefined;
  /** Their places are in the sequence. `withArguments` leaves out those that the defaults have too. */
  readonly diagnostics: readonly Diagnostic[];
  /** The codes of all its findings, with none left out. */
  readonly codes: readonly DiagnosticCode[];
}

/** The caches are bounded, since a run can load a sequence with new arguments each time. */
const CACHE_SIZE = LIMITS.sequences;
/** A longer byte string as an argument would make the cache's keys slow and large. */
const LONGEST_CACHED = 64;
/** A long sequence takes long to assemble, so it counts once more for each this many characters. */
const CHARACTERS_PER_COUNT = 2000;

export class SequenceChecker {
  private readonly cache = new Map<SequenceDefinition, Map<string, CheckedSequence>>();
  private readonly defaults = new Map<SequenceDefinition, CheckedSequence>();
  private assembled = 0;
  private limit: number = LIMITS.sequences;
  private isRefusing = false;

  constructor(
    private readonly evaluator: Evaluator,
    private readonly target: Target,
  ) {}

  /** Whether static checking may go on to another sequence. The first refusal is reported. */
  mayCheck(place: Place, report: Report): boolean {
    if (this.assembled < this.limit) return true;
    const message = `A program may have at most ${LIMITS.sequences} sequences, counting each \`load\` with new constant arguments as one. Load them in a loop, or split the program.`;
    if (!this.isRefusing) report('out-of-range', place, message);
    this.isRefusing = true;
    return false;
  }

  /** The limit bounds the time of static checking. It does not apply to a run's later loads. */
  liftLimit(): void {
    this.limit = Infinity;
  }

  withDefaults(sequence: SequenceDefinition): CheckedSequence {
    const checked = this.defaults.get(sequence) ?? this.check(sequence, []);
    this.defaults.set(sequence, checked);
    return checked;
  }

  withArguments(sequence: SequenceDefinition, args: readonly Value[]): CheckedSequence {
    if (args.some((arg) => typeof arg !== 'bigint' && arg.length > LONGEST_CACHED)) {
      return this.besidesDefaults(sequence, args);
    }
    const table = this.cache.get(sequence) ?? new Map<string, CheckedSequence>();
    // An empty byte string is shown as no text, so each argument needs a mark of its own.
    const key = args.map((arg) => `${showValue(arg)};`).join('');
    let checked = table.get(key);
    if (!checked) {
      checked = this.besidesDefaults(sequence, args);
      if (table.size === CACHE_SIZE) table.clear();
      this.cache.set(sequence, table.set(key, checked));
    }
    return checked;
  }

  private besidesDefaults(sequence: SequenceDefinition, args: readonly Value[]): CheckedSequence {
    const usual = this.withDefaults(sequence);
    const all = args.length === 0 ? usual : this.check(sequence, args);
    const isNew = ({ code, place }: Diagnostic): boolean =>
      !usual.diagnostics.some((other) => other.code === code && other.place.start === place.start);
    const diagnostics = all.diagnostics.filter((one) => one.severity !== 'hint' && isNew(one));
    return { ...all, diagnostics };
  }

  private check(sequence: SequenceDefinition, args: readonly Value[]): CheckedSequence {
    const { start, end } = extentOf(sequence.node);
    this.assembled += Math.ceil((end - start) / CHARACTERS_PER_COUNT);
    const diagnostics: Diagnostic[] = [];
    const report: Report = (...found) => {
      if (diagnostics.length < LIMITS.diagnostics) diagnostics.push(diagnostic(...found));
    };
    const assembly = assemble(sequence, args, this.evaluator, report);
    const { configuration, slots } = assembly;
    const codes = (): DiagnosticCode[] => diagnostics.map(({ code }) => code);
    if (!configuration) return { assembly, flow: undefined, diagnostics, codes: codes() };
    const { flow, findings } = ruleResultOf(configuration, this.target, slots.length);
    for (const { rule, index, message } of findings) {
      const fix = rule.fix?.(assembly, index, flow);
      report(rule.code, assembly.placeOf(index), message, { fixes: fix && [fix] });
    }
    return { assembly, flow, diagnostics, codes: codes() };
  }
}

interface RuleResult {
  readonly flow: Flow;
  readonly findings: readonly RuleFinding[];
}

/** Shared between programs, since most sequences have the same register values after an edit. */
const ruleResults = new Map<string, RuleResult>();

export function ruleResultOf(
  configuration: Configuration,
  target: Target,
  length: number,
): RuleResult {
  const { seq, counter, mm, ecc } = configuration;
  const key = [
    target.name,
    length,
    ecc,
    seq.hi,
    seq.lo,
    counter.hi,
    counter.lo,
    mm?.hi,
    mm?.lo,
  ].join();
  let result = ruleResults.get(key);
  if (!result) {
    const flow = walkSequence(configuration, target, length);
    if (ruleResults.size === CACHE_SIZE) ruleResults.clear();
    ruleResults.set(key, (result = { flow, findings: applyRules(flow) }));
  }
  return result;
}

/** Rewords a sequence's diagnostic for the `load` whose arguments cause it. */
export function asLoaded(
  { assembly }: CheckedSequence,
  { code, message, place, fixes }: Diagnostic,
): Pick<Diagnostic, 'message' | 'related' | 'fixes'> {
  const args = assembly.args.map((arg) => (arg === undefined ? '?' : mention(arg)));
  return {
    message: `In \`${assembly.name}(${args.join(', ')})\`: ${message}`,
    related: [{ place, message: 'The problem is here.' }],
    // The other fixes could spoil the sequence for its other arguments.
    fixes: code === 'unpaced-receive' || code === 'paced-match' ? fixes : undefined,
  };
}
