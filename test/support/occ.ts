// Poll responses for the OCC's tests.
import { encodePoll, type BlockContents, type PollHeader } from '../../server/src/hardware/occPoll';
import { encodeOccPacket } from '../../server/src/hardware/occProtocol';

export const bytesOf = (hex: string) => Uint8Array.from(Buffer.from(hex.replace(/\s/g, ''), 'hex'));
export const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex').toUpperCase();

/** A Power10 response with invented readings, written out byte by byte. */
export const P10_RESPONSE = `
  010000007B
  83000100030000000000000000000000
  73696D5F6F63635F3100000000000000 53454E534F520401
  54454D5000100801 0000005B002D5500
  4652455100020601 0000005C0DAC
  504F575200021601 0000005D01020000000007D0000000000007A1200104
  4341505300030F01 07D00280070807D002580190000000
  1290`;

export function pollData(blocks: BlockContents[], header: Partial<PollHeader> = {}) {
  return encodePoll({ status: 0x83, occsPresent: 1, state: 3, ...header }, 'sim_occ_1', blocks);
}

export const pollResponse = (data: Uint8Array) => encodeOccPacket([1, 0, 0], data);
