// One breakpoint: where it is, and whether a hit on it counts.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { CONDITION } from '../../language/semantics/constraints';
import type { Machine } from '../../runtime/machine';
import { expressionIn } from '../../runtime/snippets/compile';
import { joinPaths } from '../dottedNames';
import { evaluate, type FrameContext } from '../evaluation';
import { topFrame } from '../frames';
import type { Output } from '../output';
import { isUserError, text } from '../requestError';
import { HitCount } from './hitCount';
import { logLine } from './logPoint';
import type { Binding, Locator } from './site';

export type RunDirection = 'forward' | 'backward';
export type BreakpointReason = `${'' | 'function ' | 'instruction ' | 'data '}breakpoint`;
export type BreakpointOptions = Pick<
  DebugProtocol.SourceBreakpoint,
  'condition' | 'hitCondition' | 'logMessage'
>;

export class Breakpoint {
  binding: Binding | undefined;
  private problem: string | undefined;
  private hits: HitCount | undefined;

  constructor(
    readonly id: number,
    readonly reason: BreakpointReason,
    readonly options: BreakpointOptions,
    public locator: Locator,
  ) {}

  get state(): DebugProtocol.Breakpoint {
    const { id, binding, problem } = this;
    return binding
      ? { id, verified: true, ...binding.location }
      : { id, verified: false, message: problem };
  }

  bind(machine: Machine | undefined): void {
    const option = (name: keyof BreakpointOptions): string => text(this.options[name] ?? '', name);
    try {
      if (option('condition').trim()) expressionIn(joinPaths(option('condition')));
      if (option('hitCondition').trim()) this.hits ??= new HitCount(option('hitCondition'));
      option('logMessage');
      this.binding = this.locator(machine);
    } catch (error) {
      if (!isUserError(error)) throw error;
      this.binding = undefined;
      this.problem = error.message;
    }
  }

  forgetHits(): void {
    this.hits = undefined;
  }

  /** Called at each hit: says whether to stop. Going backward neither counts nor logs. */
  stops(machine: Machine, direction: RunDirection, output: Output): boolean {
    const { condition, logMessage } = this.options;
    const context: FrameContext = { machine, frame: topFrame(machine) };
    const isForward = direction === 'forward';
    try {
      if (condition?.trim() && CONDITION.check(evaluate(condition, context)) === 0n) return false;
    } catch (error) {
      if (!isUserError(error)) throw error;
      // Not stopping would look as if the condition never held.
      if (isForward) output.say('stderr', `The condition \`${condition}\` fails: ${error.message}`);
      return true;
    }
    const { position } = machine.state;
    if (this.hits && !(isForward ? this.hits.add(position) : this.hits.recall(position)))
      return false;
    if (!logMessage) return true;
    const { site } = this.binding!;
    const place = site.kind === 'line' ? site.place : undefined;
    if (isForward) output.print('console', logLine(logMessage, context), place);
    return false;
  }
}
