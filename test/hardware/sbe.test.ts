import assert from 'node:assert/strict';
import { EOT, fifoStatus, whySbeIsUnavailable } from '../../server/src/hardware/sbeFifo';
import { decodeReply } from '../../server/src/hardware/sbeProtocol';

describe("an SBE FIFO's status", () => {
  it('counts its entries, and flags each as valid or as an EOT', () => {
    assert.equal(fifoStatus([]), 0x0010_0000);
    assert.equal(fifoStatus([1, 2, 3, 4, 5, EOT]), 0x0006_f804);
    assert.equal(fifoStatus([1, 2, 3, 4, 5, 6, 7, 0xffff_ffff]), 0x0028_ff00);
  });
});

describe("the SBE's state", () => {
  it('allows chip-ops once it has booted, but for four states', () => {
    const states = Array.from({ length: 12 }, (_, state) => state);
    const refused = states.filter((state) => whySbeIsUnavailable(0x8000_0000 + (state << 20)));
    assert.deepEqual(refused, [0, 5, 7, 8]);
    assert.equal(whySbeIsUnavailable(0x0040_0000), 'not booted');
  });
});

describe("a chip-op's response", () => {
  it('is parsed from its end', () => {
    assert.deepEqual(decodeReply(0xa201, [0xc0dea201, 0x89abcdef, 0xc0dea201, 0, 3]), {
      status: 0,
      data: [0xc0dea201, 0x89abcdef],
      returnCode: undefined,
    });
    assert.deepEqual(decodeReply(0xa202, [0xc0dea202, 0x00050023, 0xffdc0003, 0xa202, 7, 6]), {
      status: 0x00050023,
      data: [],
      returnCode: 7,
    });
  });

  for (const [flaw, words] of Object.entries({
    'no words': [],
    'a distance below 3': [0, 0xc0dea202, 2],
    'a distance above its length': [0xc0dea202, 0, 4],
    "another command's code": [0xc0dea201, 0, 3],
  })) {
    it(`is malformed with ${flaw}`, () => assert.equal(decodeReply(0xa202, words), undefined));
  }
});
