// The simulator's side of the channel, against a client that is written from docs/driver-protocol.md.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { analyze, NO_BOARD } from '../../server/src/language/program';
import { placeOfLine } from '../../server/src/language/textFile';
import { DiskFiles } from '../../server/src/node/diskFiles';
import { DriverSources } from '../../server/src/node/driver/places';
import { Symbols } from '../../server/src/node/driver/symbols';
import { DriverLink } from '../../server/src/runtime/drivers/process/link';
import { CallKind, ProtocolError } from '../../server/src/runtime/drivers/process/protocol';
import { Run } from '../../server/src/runtime/run';

const SEED = 13;
const BOARD = analyze(NO_BOARD, new DiskFiles());
const [CLOCK, TDR, RDR, SEQ, STATUS] = [3n, 5n, 6n, 7n, 8n].map((offset) => 0xc0040n + offset);

function request(
  kind: number,
  site: number,
  address: bigint,
  value: bigint,
  followed = 0,
  payload: Uint8Array = Buffer.of(),
) {
  const head = Buffer.alloc(32);
  head.writeUInt32BE(kind, 0);
  head.writeUInt32BE(site, 4);
  head.writeBigUInt64BE(address, 8);
  head.writeBigUInt64BE(value, 16);
  head.writeUInt32BE(followed, 24);
  head.writeUInt32BE(payload.length, 28);
  return Buffer.concat([head, payload]);
}

const hello = (flags: bigint) => request(1, 0, 0x7370697365710001n, flags);

class Client {
  readonly link = new DriverLink({
    skipsTime: true,
    caughtUp: () => undefined,
    sourcesOf: () => ({
      expect: () => undefined,
      framesOf: ({ line }) => [{ name: 'f', place: placeOfLine('/driver.c', line, '') }],
    }),
  });
  readonly run = new Run(BOARD, { ...this.link.runOptions(), maxSteps: 300_000 });
  roundTrips = 0;
  private answer = Buffer.of();
  private predictions = Buffer.of();
  private followed = 0;
  private readonly sites = new Map<number, number>();

  constructor() {
    this.link.runAhead(this.run.machine.launch);
    this.link.connect((bytes) => (this.answer = Buffer.from(bytes)));
  }

  send(bytes: Uint8Array) {
    this.link.receive(bytes);
    if (!this.run.machine.run()) void this.run.machine.host.driver.whenReady!();
    return this;
  }

  call(line: number, kind: number, address: bigint, value = 0n): [status: number, read: bigint] {
    if (!this.sites.has(line)) {
      this.sites.set(line, this.sites.size + 1);
      this.send(request(2, this.sites.size, BigInt(line), 0n));
    }
    const site = this.sites.get(line)!;
    const reads = [CallKind.getscom, CallKind.getcfam, CallKind.now].includes(kind as never);
    const bytes = request(kind, site, address, value, this.followed);
    const compared = reads ? 16 : 24;
    const next = this.predictions;
    if (next.subarray(0, compared).equals(bytes.subarray(0, compared))) {
      this.predictions = next.subarray(24);
      this.followed++;
      return [0, reads ? next.readBigUInt64BE(16) : 0n];
    }
    this.roundTrips++;
    const { answer } = this.send(bytes);
    this.predictions = answer.subarray(16);
    return [answer.readUInt32BE(0), answer.readBigUInt64BE(8)];
  }

  end() {
    this.link.disconnect(this.followed);
    this.link.finish('succeeded');
    const { diagnostics, machine } = this.run.toEnd();
    const findings = diagnostics.map((found) => [found.message, this.run.timesMet(found)]);
    return { findings, system: machine.state.system, accesses: machine.state.accesses };
  }
}

describe("a driver's channel", () => {
  it('needs few round trips for a loop over addresses', () => {
    const client = new Client().send(hello(1n));
    client.call(1, CallKind.putscom, CLOCK, 0x0344000200000000n);
    client.call(2, CallKind.putscom, SEQ, 0x1134481000000000n);
    for (let address = 0n; address < 8000n; address += 8n) {
      client.call(3, CallKind.putscom, TDR, (3n << 56n) | (address << 32n));
      while (client.call(4, CallKind.getscom, STATUS)[1] >> 63n === 0n);
      client.call(5, CallKind.getscom, RDR);
      if (address % 32n === 0n) client.call(6, CallKind.now, 0n);
    }
    assert.ok(client.end().accesses > 5000);
    assert.ok(client.roundTrips < 60, `${client.roundTrips} round trips`);
  });

  it('gives the same results, findings and state with predictions as without', () => {
    const put = (address: bigint, ...values: bigint[]) =>
      fc.tuple(fc.constant(CallKind.putscom), fc.constant(address), fc.constantFrom(...values));
    const plain = (kind: number, address: bigint, value = 0n) =>
      fc.constant([kind, address, value] as const);
    const calls = fc.oneof(
      put(SEQ, 0x1131100000000000n, 0x1131411000000000n, 0x1134481000000000n, 0x1134381000000000n),
      put(TDR, 6n << 56n, 5n << 56n, 3n << 56n, 2n << 56n),
      put(CLOCK, 0x0344000200000000n, 0x0344005200000000n, 0x034400a200000000n),
      { arbitrary: plain(CallKind.getscom, STATUS), weight: 3 },
      plain(CallKind.getscom, RDR),
      plain(CallKind.getscom, 0x1234n),
      plain(CallKind.getcfam, 0x2860n),
      plain(CallKind.now, 0n),
      plain(CallKind.delay, 0n, 30_000n),
    );
    const loops = fc.array(
      fc.tuple(
        fc.integer({ min: 1, max: 25 }),
        fc.bigInt(0n, 2n),
        fc.array(calls, { maxLength: 6 }),
      ),
      { maxLength: 6 },
    );
    let saved = 0;
    fc.assert(
      fc.property(loops, (program) => {
        const [plainly, predicted] = [0n, 1n].map((flags) => {
          const client = new Client().send(hello(flags));
          const results = [...program, ...program].flatMap(([passes, stride, body]) =>
            Array.from({ length: passes }, (_, pass) =>
              body.map(([kind, address, value], line) => {
                const step = address === TDR ? (stride * BigInt(pass)) << 35n : 0n;
                return client.call(line, kind, address, value + step);
              }),
            ),
          );
          saved += flags ? -client.roundTrips : client.roundTrips;
          return { results, ...client.end() };
        });
        assert.deepEqual(predicted, plainly);
      }),
      { seed: SEED, numRuns: 60 },
    );
    assert.ok(saved > 1000, `Predictions saved only ${saved} round trips.`);
  });

  it('answers any bytes, or refuses them with a protocol error', () => {
    const small = fc.oneof(fc.constant(0), fc.nat(3), fc.nat(0xffffffff));
    const word = fc.oneof(
      fc.bigInt(0n, 40n),
      fc.bigInt(0xc0040n, 0xc0049n),
      fc.bigInt(0n, 2n ** 64n - 1n),
    );
    const payload = fc.oneof(
      { arbitrary: fc.constant(Buffer.of()), weight: 8 },
      fc.uint8Array({ maxLength: 40 }),
    );
    const piece = fc.oneof(
      {
        weight: 20,
        arbitrary: fc
          .tuple(fc.integer({ min: 3, max: 9 }), word, word)
          .map(([kind, a, v]) => request(kind, 0, a, v)),
      },
      {
        weight: 3,
        arbitrary: fc
          .tuple(fc.nat(11), small, word, word, small, payload)
          .map((fields) => request(...fields)),
      },
      fc.uint8Array({ maxLength: 70 }),
    );
    const seen = { answered: 0, refused: 0 };
    fc.assert(
      fc.property(fc.boolean(), fc.array(fc.tuple(piece, fc.nat(40))), (greets, pieces) => {
        const client = new Client();
        try {
          if (greets) client.send(hello(1n));
          for (const [bytes, cut] of pieces)
            client.send(bytes.subarray(0, cut)).send(bytes.subarray(cut));
          client.end();
          seen.answered++;
        } catch (error) {
          if (!(error instanceof ProtocolError)) throw error;
          seen.refused++;
        }
      }),
      { seed: SEED, numRuns: 600 },
    );
    assert.ok(seen.answered > 50 && seen.refused > 50, JSON.stringify(seen));
  });

  it('places a call whatever file, line and function its site names', () => {
    const file = fc.oneof(
      fc.constantFrom('', '/', '..', '/dev/zero', __filename, process.execPath, 'a'.repeat(5000)),
      fc.string({ unit: 'binary' }),
    );
    const line = fc.oneof(fc.nat(300), fc.constant(0xffffffff), fc.nat(0xffffffff));
    const sources = new DriverSources('./test', __dirname).ofProcess('');
    fc.assert(
      fc.property(file, line, fc.string({ unit: 'binary' }), (file, line, functionName) => {
        const [{ place }] = sources.framesOf({ file, line, functionName, returnAddresses: [1n] });
        assert.equal(place.file.lineNumberAt(place.start), file ? Math.max(line - 1, 0) : 0);
      }),
      { seed: SEED, numRuns: 200 },
    );
  });

  it('takes any memory map', () => {
    const token = fc.constantFrom(
      '0-ffff',
      ' r-xp ',
      '0 ',
      '08:01 7 ',
      '/dev/null',
      '/no/such',
      '\n',
      '-',
      'é',
    );
    fc.assert(
      fc.property(
        fc.array(token, { maxLength: 30 }),
        fc.bigInt(0n, 2n ** 64n - 1n),
        (tokens, address) => {
          const symbols = new Symbols(`${tokens.join('')}\n0-ffff r-xp 0 08:01 7 /dev/null`);
          assert.deepEqual(symbols.linesOf([address, 5n]), []);
        },
      ),
      { seed: SEED, numRuns: 200 },
    );
  });
});
