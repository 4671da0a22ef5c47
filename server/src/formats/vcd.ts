// One SPI bus as a Value Change Dump, in mode 0: data changes as SCK falls, and is read as it rises.
import type { SystemListener, Transfer } from '../simulator/events';

/** Each signal's identifier, and its level at the start. */
const SIGNALS = { cs: ['c', 1], sck: ['k', 0], mosi: ['o', 1], miso: ['i', 0] } as const;

const HEADER = [
  '$version spiseq $end',
  '$timescale 1 ns $end',
  '$scope module spi $end',
  ...Object.entries(SIGNALS).map(([name, [id]]) => `$var wire 1 ${id} ${name} $end`),
  '$upscope $end',
  '$enddefinitions $end',
  '#0',
  '$dumpvars',
  ...Object.values(SIGNALS).map(([id, level]) => `${level}${id}`),
  '$end',
  '',
].join('\n');

/** The simulator takes no time between `deselect` and `select`, but a waveform needs some. */
const SHORTEST_GAP_NS = 20;
const CHUNK_CHARACTERS = 1 << 16;

/**
 * Hands its text to `write` piece by piece, and keeps none. Where events leave each other no time,
 * as all do on the target `qemu`, each follows as soon as the one before is over.
 */
export class VcdWriter {
  private text = HEADER;
  private nowNs = 0;
  private mosi: number = SIGNALS.mosi[1];
  private miso: number = SIGNALS.miso[1];

  constructor(private readonly write: (text: string) => void) {}

  select(timeNs: number): void {
    this.moveTo(timeNs, SHORTEST_GAP_NS);
    this.text += '0c\n';
  }

  shift({ startNs, bitNs, length, mosi, miso }: Omit<Transfer, 'engine'>): void {
    // Within a nanosecond it is on time, or rounding would add up over a long frame.
    const start = startNs > this.nowNs - 1 ? startNs : this.nowNs;
    this.moveTo(start, 0);
    for (let bit = 0; bit < 8 * length; bit++) {
      this.drive(bitOf(mosi, bit), bitOf(miso, bit));
      this.moveTo(start + (bit + 0.5) * bitNs, 1);
      this.text += '1k\n';
      this.moveTo(start + (bit + 1) * bitNs, 1);
      this.text += '0k\n';
    }
  }

  deselect(timeNs: number): void {
    this.moveTo(timeNs, 1);
    this.text += '1c\n';
  }

  /** Call it once, last. */
  end(timeNs = 0): void {
    this.moveTo(timeNs, SHORTEST_GAP_NS);
    this.flush();
  }

  private drive(mosi: number, miso: number): void {
    if (mosi !== this.mosi) this.text += mosi ? '1o\n' : '0o\n';
    if (miso !== this.miso) this.text += miso ? '1i\n' : '0i\n';
    this.mosi = mosi;
    this.miso = miso;
  }

  private moveTo(timeNs: number, leastStepNs: number): void {
    const next = Math.max(Math.round(timeNs), this.nowNs + leastStepNs);
    if (next === this.nowNs) return;
    if (this.text.length >= CHUNK_CHARACTERS) this.flush();
    this.nowNs = next;
    this.text += `#${next}\n`;
  }

  private flush(): void {
    this.write(this.text);
    this.text = '';
  }
}

function bitOf(bytes: Uint8Array, bit: number): number {
  return (bytes[bit >> 3]! >> (7 - (bit & 7))) & 1;
}

/** Draws one engine's bus as a board runs. With no `engine`, it is the first to select a device. */
export class VcdRecorder implements SystemListener {
  /** The engines whose frames it has seen, but not drawn. */
  readonly leftOut = new Set<number>();

  constructor(
    private readonly writer: VcdWriter,
    private readonly nowNs: () => number,
    public engine?: number,
  ) {}

  selected(engine: number): void {
    this.engine ??= engine;
    if (engine === this.engine) this.writer.select(this.nowNs());
    else this.leftOut.add(engine);
  }

  shifted(transfer: Transfer): void {
    if (transfer.engine === this.engine) this.writer.shift(transfer);
  }

  deselected(engine: number): void {
    if (engine === this.engine) this.writer.deselect(this.nowNs());
  }
}
