// The accesses that went over FSI, each with the chip-op words and frames that it unfolds into.
import { counted } from '../../hardware/notation';
import type { RouteStep } from '../../protocol/panelsBus';
import type { LogUpdate } from '../../protocol/panelsLog';
import type { AccessLog, LoggedAccess } from '../../runtime/accessLog';
import { describeAccess } from '../../runtime/trace';
import type { RouteDetail } from '../../simulator/events';
import { logUpdate, rounded, sourceLine } from './encoding';

export class AccessReporter {
  private sent: LoggedAccess[] = [];
  private sentCount = 0;

  /** Undefined if the client has it all. */
  changes({ latest, count }: AccessLog): LogUpdate | undefined {
    const first = count - latest.length;
    const firstSent = this.sentCount - this.sent.length;
    let same = 0;
    while (same < latest.length && latest[same] === this.sent[first + same - firstSent]) same++;
    if (same === latest.length && count === this.sentCount) return undefined;
    this.sent = latest;
    this.sentCount = count;
    return logUpdate(first, first + same, latest.slice(same).map(accessStep));
  }
}

function accessStep(access: LoggedAccess): RouteStep {
  const layer = (name: RouteDetail['layer']): RouteDetail[] =>
    access.details.filter((detail) => detail.layer === name);
  const [words, frames] = [layer('sbe').map(detailStep), layer('fsi').map(detailStep)];
  const timeNs = rounded(access.startNs);
  const sent = layer('fsi').filter(({ direction }) => direction === 'request').length;
  // A chip-op takes so many frames that they would hide its words.
  const folded = { timeNs, tag: 'FSI', text: counted(sent, 'frame'), parts: frames };
  return {
    timeNs,
    tag: access.space === 'cfam' ? 'CFAM' : `engine ${access.engine}`,
    text: describeAccess({ ...access, wait: undefined }).replace(/ +(engine \d )?/g, ' '),
    detail: access.wait && `wait ${access.wait.condition}`,
    source: sourceLine(access.statement),
    parts: words.length > 0 ? [folded, ...words] : frames,
  };
}

function detailStep({ layer, direction, timeNs, raw, meaning }: RouteDetail): RouteStep {
  const tag = `${layer.toUpperCase()} ${direction === 'request' ? '→' : '←'}`;
  const detail = raw.replace(/^(\w+)\/(\d+)$/, '0x$1, $2 bits');
  return { timeNs: rounded(timeNs), tag, text: meaning, detail };
}
