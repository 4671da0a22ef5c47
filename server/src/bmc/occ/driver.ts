// Linux's hwmon driver for the OCC: it polls at most once a second, and serves files from the result.
import { listed } from '../../hardware/notation';
import { firstPoll, type OccSetup } from '../../hardware/occBoard';
import {
  capsOf,
  decodePoll,
  OccRunState,
  userCapRange,
  type OccPoll,
} from '../../hardware/occPoll';
import {
  OCC_GENERATIONS,
  OccCommandType,
  OccFormatError,
  type OccGeneration,
} from '../../hardware/occProtocol';
import type { Steps } from '../../simulator/steps';
import { sendOccCommand, type CommandCounter, type OccLink } from './commands';
import { ERRNO, OccError, type OccFailure } from './errors';
import { pollFiles, statusFiles, type HwmonFiles } from './hwmon';

export const POLL_INTERVAL_NS = 1e9;
/** This many polls in a row may fail before `occ_error` is set. */
const TOLERATED_FAILURES = 3;
const SAFE_STATE_LIMIT_NS = 60e9;
const MICROWATTS = 1_000_000n;
export const LARGEST_CAP_WATTS = 0xffff;

const INACTIVE: OccFailure = {
  errno: 'ENODATA',
  reason: 'The driver is not active: `occ_active` is 0, as it is while the host does not run.',
};

export interface OccDriverState extends CommandCounter {
  active: boolean;
  /** The data of the latest good poll. Undefined stands for the poll from before the run began. */
  data: Uint8Array | undefined;
  nextPollNs: number;
  /** Why the latest poll failed, and how many have failed in a row. */
  lastFailure: OccFailure | undefined;
  failures: number;
  /** What `occ_error` shows. */
  error: OccFailure | undefined;
  safeSinceNs: number | undefined;
  /** The user's cap in watts, as of the latest poll or command. It may be newer than `data`. */
  userCap: number | undefined;
}

export function initialOccDriverState(): OccDriverState {
  return {
    sequence: 0,
    active: true,
    data: undefined,
    nextPollNs: 0,
    lastFailure: undefined,
    failures: 0,
    error: undefined,
    safeSinceNs: undefined,
    userCap: undefined,
  };
}

export class OccDriver {
  readonly generation: OccGeneration;
  private decoded?: { readonly data: Uint8Array | undefined; readonly poll: OccPoll };

  constructor(
    readonly state: OccDriverState,
    readonly setup: OccSetup,
    private readonly link: OccLink,
    /** It is called when `occ_error` becomes set. */
    private readonly failed: (failure: OccFailure) => void,
  ) {
    this.generation = OCC_GENERATIONS[setup.generation];
  }

  /** The latest good poll. */
  get poll(): OccPoll {
    const { data } = this.state;
    if (!this.decoded || this.decoded.data !== data) {
      this.decoded = { data, poll: decodePoll(data ?? firstPoll(this.setup)) };
    }
    return this.decoded.poll;
  }

  /** Every file as it is now, with no new poll. */
  get files(): HwmonFiles {
    const { active, lastFailure, error } = this.state;
    const files = active ? pollFiles(this.poll, this.generation.sampleUs) : statusFiles(this.poll);
    const failure = active ? lastFailure : INACTIVE;
    if (failure) for (const name of files.keys()) files.set(name, failure);
    files.set('occ_active', active ? '1' : '0');
    return files.set('occ_error', error ? `-${ERRNO[error.errno]}` : '0');
  }

  *command(type: number, data: Uint8Array): Steps<Uint8Array> {
    const response = yield* sendOccCommand(this.link, this.state, type, data);
    if (type === OccCommandType.setPowerCap) this.state.userCap = (data[0]! << 8) | data[1]!;
    return response;
  }

  *read(name: string): Steps<string> {
    this.checkExists(name);
    yield* this.refresh();
    const text = this.files.get(name) ?? '';
    if (typeof text !== 'string') throw new OccError(text.errno, text.reason);
    return text;
  }

  *write(name: string, value: bigint): Steps {
    this.checkExists(name);
    if (name.endsWith('_cap_user')) return yield* this.setUserCap(value / MICROWATTS);
    if (name !== 'occ_active') {
      const writable = [...this.files.keys()].filter((file) => /_(cap_user|active)$/.test(file));
      const names = listed(writable.map(quoted), 'and');
      throw new OccError('EACCES', `\`${name}\` is read-only. Only ${names} can be written.`);
    }
    if (value > 1n) throw new OccError('EINVAL', `\`occ_active\` takes 0 or 1, not ${value}.`);
    if (this.state.active === (value === 1n)) {
      throw new OccError('EALREADY', `\`occ_active\` is ${value} already.`);
    }
    if (value === 1n) yield* this.activate();
    else this.deactivate();
  }

  /** 0 removes the cap. The cached poll shows the old cap until the next one is due. */
  *setUserCap(watts: bigint): Steps {
    try {
      if (watts > LARGEST_CAP_WATTS) throw new OccError('EINVAL', 'A cap must fit into 16 bits.');
      const data = Uint8Array.of(Number(watts >> 8n), Number(watts & 0xffn));
      yield* this.command(OccCommandType.setPowerCap, data);
    } catch (error) {
      if (!(error instanceof OccError) || error.failure.errno !== 'EINVAL') throw error;
      throw new OccError('EINVAL', `${error.failure.reason} ${this.capAdvice(watts)}`);
    }
  }

  /** Refuses a cap that the OCC would refuse, going by its latest poll. */
  checkUserCap(watts: number): void {
    const range = userCapRange(this.poll);
    if (watts === 0 || (range && watts >= range.least && watts <= range.most)) return;
    throw new OccError('EINVAL', this.capAdvice(BigInt(watts)));
  }

  get userCap(): number {
    return this.state.userCap ?? Number(capsOf(this.poll)?.fields.capUser ?? 0);
  }

  *activate(): Steps {
    const { state } = this;
    state.failures = state.nextPollNs = 0;
    state.safeSinceNs = undefined;
    const failure = yield* this.takePoll();
    if (failure) throw new OccError(failure.errno, failure.reason);
    state.active = true;
  }

  deactivate(): void {
    this.state.active = false;
  }

  /** Polls, unless it has done so within the last second. A failure shows in the files. */
  *refresh(): Steps {
    const { state, link } = this;
    if (!state.active || link.system.timeNs < state.nextPollNs) return;
    yield* this.takePoll();
    state.nextPollNs = link.system.timeNs + POLL_INTERVAL_NS;
  }

  private *takePoll(): Steps<OccFailure | undefined> {
    const { state } = this;
    try {
      const version = Uint8Array.of(this.generation.pollVersion);
      const data = yield* this.command(OccCommandType.poll, version);
      this.decoded = { data, poll: decodePoll(data) };
      state.data = data;
    } catch (error) {
      state.lastFailure = failureOf(error);
      if (++state.failures > TOLERATED_FAILURES) this.setError(state.lastFailure);
      return state.lastFailure;
    }
    state.lastFailure = state.userCap = undefined;
    state.failures = 0;
    this.setError(this.watchSafeState());
    return undefined;
  }

  private watchSafeState(): OccFailure | undefined {
    const { state } = this;
    const now = this.link.system.timeNs;
    const isSafe = this.poll.header.state === OccRunState.safe;
    state.safeSinceNs = isSafe ? (state.safeSinceNs ?? now) : undefined;
    if (now - (state.safeSinceNs ?? now) < SAFE_STATE_LIMIT_NS) return undefined;
    return { errno: 'EHOSTDOWN', reason: 'The OCC has been in its safe state for a minute.' };
  }

  private setError(error: OccFailure | undefined): void {
    if (error && !this.state.error) this.failed(error);
    this.state.error = error;
  }

  private capAdvice(watts: bigint): string {
    const range = userCapRange(this.poll);
    if (!range) return 'Only a master OCC that reports caps takes one.';
    return `The cap was ${watts} W. This OCC takes ${range.least} to ${range.most} W, or 0 for no cap.`;
  }

  private checkExists(name: string): void {
    if (this.files.has(name)) return;
    throw new OccError('ENOENT', `There is no hwmon file \`${name}\`. ${this.fileAdvice(name)}`);
  }

  private fileAdvice(name: string): string {
    if (!this.state.active) return INACTIVE.reason;
    const prefix = `${name.split('_')[0]}_`;
    const similar = [...this.files.keys()].filter((file) => file.startsWith(prefix));
    if (similar.length === 0) return '`spiseq hwmon` lists the files.';
    return `Similar files are ${listed(similar.map(quoted), 'and')}.`;
  }
}

function quoted(name: string): string {
  return `\`${name}\``;
}

function failureOf(error: unknown): OccFailure {
  if (error instanceof OccError) return error.failure;
  if (error instanceof OccFormatError) return { errno: 'EMSGSIZE', reason: error.message };
  throw error;
}
