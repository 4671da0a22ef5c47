import { hwmonJson, hwmonLines } from '../../bmc/occ/hwmon';
import { explainPollResponse } from '../../formats/occResponse';
import { printJson, stdout } from '../terminal';

/** `spiseq decode occ`. `text` is the response in hex. */
export function printOccResponse(text: string, json: boolean | undefined): void {
  const { summary, sensors, hwmon } = explainPollResponse(text);
  if (json) return printJson({ summary, sensors, hwmon: hwmonJson(hwmon) });
  const sections = {
    Response: new Map(Object.entries(summary)),
    Sensors: new Map(Object.entries(sensors)),
    'hwmon files': hwmon,
  };
  const shown = Object.entries(sections).map(([title, rows]) =>
    [stdout.styled('bold', title), ...hwmonLines(rows)].join('\n  '),
  );
  stdout.line(shown.join('\n\n'));
}
