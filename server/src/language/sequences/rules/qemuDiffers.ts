import { CODEWORD_BYTES } from '../../../hardware/ecc';
import { segmentOf, shiftOf } from '../../../hardware/shift';
import { WORD_BYTES } from '../../../hardware/word';
import { stalls, type Flow, type Visit } from '../flow';
import type { Rule } from './rule';

/** The simulator does not copy QEMU's defects, so it says when a sequence would meet one there. */
export const qemuDiffers: Rule = {
  code: 'qemu-differs',
  *check(flow) {
    for (const visit of flow.visits) {
      const defect = defectMet(visit, flow);
      if (!defect) continue;
      const message = `QEMU 10.0 ${defect}. The simulator does not, so expect the two to differ here.`;
      const registerMessage = message.replace(/`shift_n([12])`/g, 'shift N$1');
      yield { index: visit.index, message, registerMessage };
    }
  },
};

function defectMet(visit: Visit, flow: Flow): string | undefined {
  const { path, index, byte, shift, delivers } = visit;
  if (!shift) return undefined;
  if (segmentOf(byte) === 'n1') {
    const isLone = segmentOf(flow.bytes[index + 1] ?? 0) !== 'n2';
    if (!isLone || !path.afterPair || stalls(visit, flow)) return undefined;
    return 'does not send a `shift_n1` that follows an N1 and N2 pair with no wait between';
  }
  if (path.lastShift === 'lone') {
    return 'loses the data of a `shift_n2` that does not stand directly after its `shift_n1`';
  }
  if (path.lastShift !== 'joining') return undefined;
  const n1 = shiftOf(flow.bytes[index - 1]!, flow.counter, flow.ecc);
  if (n1.bytes + shift.bytes > 2 * WORD_BYTES)
    return 'overflows on an N1 and N2 pair above 16 bytes';
  if (flow.ecc === 'off' || delivers <= CODEWORD_BYTES) return undefined;
  return 'drops the wrong byte when a check byte is not the last one received';
}
