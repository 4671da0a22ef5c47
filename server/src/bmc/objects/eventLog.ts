// The BMC's event log. An entry with a callout names the part to replace.
import { booleanSetter, FOLDER, NAMESPACE, type BmcObject, type BmcObjects } from './tree';

/** As on a real BMC, the oldest entries make room for new ones. */
const MOST_LOG_ENTRIES = 200;

export interface BmcEvent {
  readonly message: string;
  readonly severity: 'Error' | 'Critical';
  readonly details: Readonly<Record<string, string | number>>;
  /** The inventory path of the part at fault. */
  readonly callout?: string;
}

export interface EventLogEntry extends BmcEvent {
  readonly id: number;
  readonly uptimeMs: number;
  resolved: boolean;
}

export interface EventLog {
  entries: EventLogEntry[];
  lastId: number;
  /** The time of day at which the simulated clock read 0. In a program it is 0 too. */
  epochMs: number;
}

export function addLogEntry(log: EventLog, event: BmcEvent, uptimeMs: number): void {
  log.entries.push({ ...event, id: ++log.lastId, uptimeMs, resolved: false });
  if (log.entries.length > MOST_LOG_ENTRIES) log.entries.shift();
}

export function hasOpenCallout({ entries }: EventLog): boolean {
  return entries.some(({ callout, resolved }) => callout !== undefined && !resolved);
}

export function loggingObjects(log: EventLog): BmcObjects {
  return {
    logging: { properties: {}, actions: { DeleteAll: () => (log.entries = []) } },
    'logging/entry': FOLDER,
    ...Object.fromEntries(
      log.entries.map((entry) => [`logging/entry/${entry.id}`, entryObject(log, entry)]),
    ),
  };
}

function entryObject(log: EventLog, entry: EventLogEntry): BmcObject {
  const { callout } = entry;
  const details = { ...entry.details, ...(callout && { CALLOUT_INVENTORY_PATH: callout }) };
  return {
    properties: {
      Id: entry.id,
      Message: entry.message,
      Severity: `${NAMESPACE}.Logging.Entry.Level.${entry.severity}`,
      Timestamp: log.epochMs + entry.uptimeMs,
      Resolved: entry.resolved,
      AdditionalData: Object.entries(details).map(([key, value]) => `${key}=${value}`),
      associations: callout ? [['callout', 'fault', callout]] : [],
    },
    setters: { Resolved: booleanSetter((resolved) => void (entry.resolved = resolved)) },
    actions: { Delete: () => (log.entries = log.entries.filter((other) => other !== entry)) },
  };
}
