// Who may use the BMC's server: one user, and the sessions that logins have opened.
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';

export const BMC_USER = 'root';

/** Past this, the session that has gone unused for longest is closed. */
export const MOST_SESSIONS = 1024;
const WRONG_PASSWORD_MS = 500;
/** Wrong passwords wait in line, so guessing in parallel is no faster. The line has an end. */
const LONGEST_LINE = 10;

/** Hex, so that it has only letters and digits, as OpenBMC's tools expect. */
export function newSecret(): string {
  return randomBytes(16).toString('hex');
}

function digest(text: string): Buffer {
  return createHash('sha256').update(text).digest();
}

function keyOf(token: string): string {
  return digest(token).toString('hex');
}

export class BmcSessions {
  private readonly credentials: Buffer;
  /** The digests of the open sessions' tokens, so that the time of a look-up tells nothing. */
  private readonly tokens = new Set<string>();
  private penalties: Promise<void> = Promise.resolve();
  private waiting = 0;

  constructor(
    password: string,
    private readonly wait: (ms: number) => Promise<void> = setTimeout,
  ) {
    this.credentials = digest(JSON.stringify([BMC_USER, password]));
  }

  /** While the line of wrong passwords is full, no password is looked at. */
  async check(user: string, password: string): Promise<'right' | 'wrong' | 'busy'> {
    if (this.waiting >= LONGEST_LINE) return 'busy';
    // Digests have one length, so the comparison takes the same time for any guess.
    if (timingSafeEqual(digest(JSON.stringify([user, password])), this.credentials)) return 'right';
    this.waiting++;
    await (this.penalties = this.penalties.then(() => this.wait(WRONG_PASSWORD_MS)));
    this.waiting--;
    return 'wrong';
  }

  open(): string {
    const token = newSecret();
    this.tokens.add(keyOf(token));
    const [oldest] = this.tokens;
    if (this.tokens.size > MOST_SESSIONS) this.tokens.delete(oldest!);
    return token;
  }

  /** Says whether the session is open, and counts it as just used. */
  use(token: string): boolean {
    const key = keyOf(token);
    const isOpen = this.tokens.delete(key);
    if (isOpen) this.tokens.add(key);
    return isOpen;
  }

  close(token: string): void {
    this.tokens.delete(keyOf(token));
  }
}
