// The time stamps that kernels, consoles and loggers put before a line.

/** The kernel's `[ 12.345678]`, Hostboot's `12.34567|`, QEMU's `7401@12.345678:`, ftrace's ` 12.345678:`. */
const SECONDS = /\[\s*(\d{1,10})\.(\d{1,9})\]|(?:^|[\s@])(\d{1,10})\.(\d{1,9})[|:]/;
/** As in syslog, the journal, ISO 8601 and `dmesg -T`. */
const TIME_OF_DAY = /(?:^|[\s[T])(\d\d):(\d\d):(\d\d)(?:[.,](\d{1,9}))?(?![\d:])/i;
/** /dev/kmsg counts microseconds. */
const KMSG = /^\d+,\d+,(\d{1,15}),/;

const NS_PER_SECOND = 1e9;

export class Stamps {
  /** The finest step that any stamp so far could show. */
  resolutionNs = Infinity;
  /** Times count from the first stamp, since a double cannot hold a date in nanoseconds. */
  private firstSecond: number | undefined;

  timeOf(text: string): number | undefined {
    const plain = SECONDS.exec(text);
    if (plain) return this.time(Number(plain[1] ?? plain[3]), plain[2] ?? plain[4]);
    const micro = KMSG.exec(text)?.[1]?.padStart(7, '0');
    if (micro) return this.time(Number(micro.slice(0, -6)), micro.slice(-6));
    const [found, hours, minutes, seconds, fraction] = TIME_OF_DAY.exec(text) ?? [];
    if (!found) return undefined;
    return this.time(3600 * Number(hours) + 60 * Number(minutes) + Number(seconds), fraction);
  }

  private time(seconds: number, fraction = ''): number {
    const stepNs = 10 ** (9 - fraction.length);
    this.resolutionNs = Math.min(this.resolutionNs, stepNs);
    this.firstSecond ??= seconds;
    return (seconds - this.firstSecond) * NS_PER_SECOND + Number(fraction) * stepNs;
  }
}
