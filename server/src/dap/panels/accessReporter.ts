// The accesses that went over FSI or I2C, each with the chip-op words and frames that it unfolds into.
import { counted, hex, hexWord } from '../../hardware/notation';
import { registerNameAt } from '../../hardware/registers';
import type { RouteStep } from '../../protocol/panelsBus';
import type { LogUpdate } from '../../protocol/panelsLog';
import type { AccessLog, LoggedAccess } from '../../runtime/accessLog';
import type { HostAccess } from '../../runtime/observer';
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

function accessStep({ access, details, statement }: LoggedAccess): RouteStep {
  const source = sourceLine(statement);
  if (!access) {
    const { timeNs, direction, meaning } = details[0]!;
    const command = direction === 'request' ? 'starts' : 'ends';
    return { timeNs: rounded(timeNs), tag: 'OCC', text: meaning, command, source };
  }
  const timeNs = rounded(access.startNs);
  const frames = details.filter(({ layer }) => layer === 'fsi');
  const others = details.filter(({ layer }) => layer !== 'fsi').map(detailStep);
  const sent = frames.filter(({ direction }) => direction === 'request').length;
  const parts = frames.map(detailStep);
  // A chip-op takes so many frames that they would hide its words.
  const folded = sent > 0 ? [{ timeNs, tag: 'FSI', text: counted(sent, 'frame'), parts }] : [];
  return {
    timeNs,
    ...described(access, details),
    detail: access.wait && `wait ${access.wait.condition}`,
    source,
    parts: others.length > 0 ? [...folded, ...others] : parts,
  };
}

function described(
  access: HostAccess,
  details: readonly RouteDetail[],
): Pick<RouteStep, 'tag' | 'text'> {
  const { space, direction, engine, address, value, text = '' } = access;
  switch (space) {
    case 'register':
      return {
        tag: `engine ${engine}`,
        text: `${direction} ${registerNameAt(address)} ${hexWord(value)}`,
      };
    case 'cfam':
      return { tag: 'CFAM', text: `${direction} ${hex(address, 4)} ${hex(value.lo >>> 0, 8)}` };
    case 'scom':
    case 'mapped':
      return {
        tag: space === 'scom' ? 'SCOM' : space,
        text: `${direction} ${hex(address, 8)} ${hexWord(value)}`,
      };
    case 'message':
      return details.some(({ layer }) => layer === 'sbe')
        ? { tag: 'chip-op', text: text.replace(/^chip-op /, '') }
        : { tag: 'BMC', text };
  }
}

function detailStep({ layer, direction, timeNs, raw, meaning }: RouteDetail): RouteStep {
  const tag = `${layer.toUpperCase()} ${direction === 'request' ? '→' : '←'}`;
  return { timeNs: rounded(timeNs), tag, text: meaning, detail: raw };
}
