// Hit counts that go back in time with the run.
import { RequestError } from '../requestError';

/** The most hits that are remembered. Reverse Continue passes over older ones. */
const HITS_KEPT = 1 << 20;

const TESTS: Readonly<Record<string, (hit: number, wanted: number) => boolean>> = {
  '==': (hit, wanted) => hit === wanted,
  '!=': (hit, wanted) => hit !== wanted,
  '>': (hit, wanted) => hit > wanted,
  '>=': (hit, wanted) => hit >= wanted,
  '<': (hit, wanted) => hit < wanted,
  '<=': (hit, wanted) => hit <= wanted,
  '%': (hit, wanted) => hit % wanted === 0,
};

export class HitCount {
  private readonly test: (hit: number) => boolean;
  private moments: number[] = [];
  private forgotten = 0;

  constructor(condition: string) {
    const [, operator = '==', digits] =
      /^\s*(?:(==|!=|[<>]=?|%)|=)?\s*(\d+|0x[\da-f]+)\s*$/i.exec(condition) ?? [];
    const wanted = Number(digits);
    if (!(wanted >= (operator === '%' ? 1 : 0))) {
      throw new RequestError(
        `\`${condition}\` is not a hit count. Write 3 for the third hit, >= 3 from the third on, or % 3 for every third.`,
      );
    }
    this.test = (hit) => TESTS[operator]!(hit, wanted);
  }

  /** Counts a hit, forgetting any later ones. Returns whether it meets the hit condition. */
  add(moment: number): boolean {
    const { moments } = this;
    while (moments.length > 0 && moments.at(-1)! >= moment) moments.pop();
    if (moments.length === 2 * HITS_KEPT) this.forgotten += moments.splice(0, HITS_KEPT).length;
    return this.test(this.forgotten + moments.push(moment));
  }

  /** Whether a hit that met the hit condition was counted at this moment. */
  recall(moment: number): boolean {
    const { moments } = this;
    let low = 0;
    for (let high = moments.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (moments[middle]! < moment) low = middle + 1;
      else high = middle;
    }
    return moments[low] === moment && this.test(this.forgotten + low + 1);
  }
}
