// The job: read all 512 KiB in 8-byte transactions, with four register accesses for each.
import { scomAddress, XSCOM_BASE } from '../../server/src/hardware/board';
import { hex } from '../../server/src/hardware/notation';
import { Offset } from '../../server/src/hardware/registers';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';

export const WORDS = SEEPROM_BYTES / 8;

export const IMAGE = Buffer.from(
  Uint8Array.from({ length: SEEPROM_BYTES }, (_, i) => 7 * i + 13 * (i >> 8) + 101 * (i >> 16)),
);

/** Depends on every word and its place, so that equal sums mean equal data. */
export function checksum(words: Iterable<bigint>) {
  let sum = 0n;
  for (const word of words) sum = BigInt.asUintN(64, sum * 31n + word);
  return hex(sum);
}

export function imageChecksum(passes = 1) {
  return checksum(
    Array.from({ length: passes * WORDS }, (_, i) => IMAGE.readBigUInt64BE(8 * (i % WORDS))),
  );
}

export function qtestStream(words = WORDS) {
  const at = (name: keyof typeof Offset) => hex(XSCOM_BASE + 8 * scomAddress(2, Offset[name]));
  const lines = [
    `writeq ${at('clock')} 0x0344000200000000`,
    `writeq ${at('seq')} 0x1134481000000000`,
  ];
  for (let word = 0; word < words; word++) {
    const command = hex((0x03n << 56n) | (BigInt(8 * (word % WORDS)) << 32n), 16);
    lines.push(
      `writeq ${at('tdr')} ${command}`,
      ...['status', 'rdr', 'status'].map((name) => `readq ${at(name)}`),
    );
  }
  const answerBytes = (words + 2) * 'OK\n'.length + 3 * words * 'OK 0x0123456789abcdef\n'.length;
  return { bytes: Buffer.from(`${lines.join('\n')}\n`), lines: lines.length, answerBytes };
}

/** What the reads of `rdr` gave. */
export function wordsIn(answers: string) {
  const lines = answers.trimEnd().split('\n').slice(2);
  return lines.filter((_, i) => i % 4 === 2).map((line) => BigInt(line.slice('OK '.length)));
}

export const IDLE_LINE = 2;

/** `send` and `recv` each read `status` first. Line 2 never runs, and is there for a breakpoint. */
export function program(passes = 1) {
  return `routine _elsewhere
    print "not reached"
end

sequence read_word
    select 1
    shift_n1 4
    shift_n2 8
    deselect
end

routine main
    load read_word
    let sum = 0
    repeat ${passes}
        repeat ${WORDS} as i
            send 0x03, be(i * 8, 3)
            let sum = sum * 31 + int(recv(8))
        end
    end
    print sum
end
`;
}
