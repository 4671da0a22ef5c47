// What goes with a notice's message: the writes that it depends on, and a quick fix.
import { dividerFor } from '../../hardware/board';
import { CLOCK, Offset } from '../../hardware/registers';
import { withField } from '../../hardware/word';
import type { Details, Fix } from '../../language/diagnostic';
import type { Notice, NoticeCode } from '../../simulator/notices';
import { lastWrite, lastWrites } from '../checks/lastWrites';
import type { RunView } from '../observer';
import { rewriteClock } from './fixes';
import { sendFirst, splitFrame } from './frameFixes';

const DEPENDS_ON: Partial<Record<NoticeCode, readonly number[]>> = {
  'clock-too-fast': [Offset.clock],
  'empty-read': [Offset.seq, Offset.counter],
  'extra-bytes': [Offset.seq],
  'incomplete-command': [Offset.seq],
  'no-device': [Offset.seq],
  'secure-loop': [Offset.seq],
  'sequencer-error': [Offset.seq],
  'step-limit': [Offset.seq, Offset.mm],
};

export function detailsOfNotice(notice: Notice, run: RunView, engine: number): Details {
  const related = lastWrites(run, engine, DEPENDS_ON[notice.code] ?? []);
  return { related, fixes: run.audience === 'program' ? fixesFor(notice, run, engine) : [] };
}

function fixesFor(notice: Notice, run: RunView, engine: number): Fix[] {
  if (notice.code === 'clock-too-fast') {
    const divider = dividerFor(notice.unitClockMHz, notice.limitMHz);
    const clock = withField(
      run.system.controller(engine).peek(Offset.clock),
      CLOCK.divider,
      divider,
    );
    return rewriteClock(lastWrite(run, engine, Offset.clock), clock);
  }
  const start = lastWrite(run, engine, Offset.tdr);
  const remedy = 'remedy' in notice ? notice.remedy : undefined;
  if (!start || !remedy) return [];
  if (remedy === 'split-frame') return splitFrame(start);
  return sendFirst(start, remedy.sendFirst, run.system.controller(engine).bus.state.selected);
}
