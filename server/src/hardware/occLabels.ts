// A phosphor-hwmon configuration file, which gives hwmon's channels their names and thresholds:
//
//   LABEL_temp2 = "outlet"            names the channel temp2
//   MODE_temp1 = "label"              looks temp1 up by the text of its file temp1_label, say 91
//   LABEL_temp91 = "p0_core0_temp"
//   WARNHI_temp91 = "78000"           in the unit of the channel's hwmon file

/** The property that each kind of threshold line becomes. */
const THRESHOLDS = {
  WARNHI: 'WarningHigh',
  WARNLO: 'WarningLow',
  CRITHI: 'CriticalHigh',
  CRITLO: 'CriticalLow',
} as const;

export type SensorThreshold = (typeof THRESHOLDS)[keyof typeof THRESHOLDS];

/** The file's values, by their keys. */
export type SensorLabels = ReadonlyMap<string, string>;

export interface LabelProblem {
  /** It counts from 1. */
  readonly line: number;
  readonly message: string;
}

const SETTING = /^(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'#]*))\s*(?:#.*)?$/;

/** Keys that phosphor-hwmon has for other purposes, such as `GAIN_` and `INTERVAL`, are kept unused. */
export function parseSensorLabels(text: string): SensorLabels | LabelProblem {
  const labels = new Map<string, string>();
  for (const [index, written] of text.split(/\r\n?|\n/).entries()) {
    const line = written.trim();
    if (line === '' || /^[#;]/.test(line)) continue;
    const [, key, ...quotings] = SETTING.exec(line) ?? [];
    const value = quotings.find((candidate) => candidate !== undefined) ?? '';
    const message = key ? problemWith(key, value) : 'Write a setting as LABEL_temp1 = "name".';
    if (message) return { line: index + 1, message };
    labels.set(key!, value);
  }
  return labels;
}

function problemWith(key: string, value: string): string | undefined {
  const kind = key.split('_')[0]!;
  if (kind === 'LABEL' && !/^\w*$/.test(value)) {
    return `${key} becomes part of an object's path, so it may have only letters, digits and _.`;
  }
  if (kind === 'MODE' && value !== 'label') return `${key} must be "label".`;
  if (Object.hasOwn(THRESHOLDS, kind) && !/^(-?\d{1,15})?$/.test(value)) {
    return `${key} must be a whole number, in millidegrees or microwatts.`;
  }
  return undefined;
}

export interface ConfiguredSensor {
  readonly name: string;
  readonly thresholds: Readonly<Partial<Record<SensorThreshold, number>>>;
}

/** The channel `temp1` with the label 91 is `temp91`. */
export function labelledId(channel: string, label: string): string {
  return channel.replace(/\d+$/, label);
}

/** `label` is the text of the channel's `_label` file. A channel with no name gives undefined. */
export function configuredSensor(
  labels: SensorLabels,
  channel: string,
  label: string,
): ConfiguredSensor | undefined {
  const id = labels.has(`MODE_${channel}`) ? labelledId(channel, label) : channel;
  const name = labels.get(`LABEL_${id}`);
  const thresholds = Object.entries(THRESHOLDS).flatMap(([kind, property]) => {
    const value = labels.get(`${kind}_${id}`);
    return value ? [[property, Number(value)] as const] : [];
  });
  return name ? { name, thresholds: Object.fromEntries(thresholds) } : undefined;
}
