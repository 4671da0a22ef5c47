// One breakpoint: where it is, and whether a hit on it counts.
import type { DebugProtocol } from '@vscode/debugprotocol';
import { CONDITION } from '../../language/semantics/constraints';
import type { Machine } from '../../runtime/machine';
import { expressionIn } from '../../runtime/snippets/compile';
import { evaluate, type FrameContext } from '../evaluation';
import { topFrame } from '../frames';
import type { Output } from '../output';
import { isUserError, text } from '../requestError';
import { HitCount } from './hitCount';
import { logLine } from './logPoint';
import type { Binding, Locator } from './site';

export type RunDirection = 'forward' | 'backward';
export type Reason = `${'' | 'function ' | 'instruction ' | 'data '}breakpoint`;
export type Rules = Pick<
  DebugProtocol.SourceBreakpoint,
  'condition' | 'hitCondition' | 'logMessage'
>;

export class Breakpoint {
  binding: Binding | undefined;
  private problem: string | undefined;
  private hits: HitCount | undefined;

  constructor(
    readonly id: number,
    readonly reason: Reason,
    readonly rules: Rules,
    public locator: Locator,
  ) {}

  get state(): DebugProtocol.Breakpoint {
    const { id, binding, problem } = this;
    return binding
      ? { id, verified: true, ...binding.location }
      : { id, verified: false, message: problem };
  }

  bind(machine: Machine | undefined): void {
    const rule = (name: keyof Rules): string => text(this.rules[name] ?? '', name);
    try {
      if (rule('condition').trim()) expressionIn(rule('condition'));
      if (rule('hitCondition').trim()) this.hits ??= new HitCount(rule('hitCondition'));
      rule('logMessage');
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

  /** The run has met it. Going backward counts and logs nothing. */
  stops(machine: Machine, direction: RunDirection, output: Output): boolean {
    const { condition, logMessage } = this.rules;
    const view: FrameContext = { machine, frame: topFrame(machine) };
    const isForward = direction === 'forward';
    try {
      if (condition?.trim() && CONDITION.check(evaluate(condition, view)) === 0n) return false;
    } catch (error) {
      if (!isUserError(error)) throw error;
      // Passing in silence would look as if the condition never held.
      if (isForward) output.say('stderr', `The condition \`${condition}\` fails: ${error.message}`);
      return true;
    }
    const { position } = machine.state;
    if (this.hits && !(isForward ? this.hits.add(position) : this.hits.recall(position)))
      return false;
    if (!logMessage) return true;
    const { site } = this.binding!;
    const place = site.kind === 'line' ? site.place : undefined;
    if (isForward) output.print('console', logLine(logMessage, view), place);
    return false;
  }
}
