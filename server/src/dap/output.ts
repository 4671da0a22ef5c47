// The Debug Console's text. It is sent in batches, and limited so that the editor stays usable.
import { counted } from '../hardware/notation';
import type { Diagnostic } from '../language/diagnostic';
import { describePlace, type Place } from '../language/textFile';
import type { Client } from './client';
import type { EditorSources } from './sources';

/** These limits apply between two stops. Past either, only the last lines are kept. */
export const LINES_SHOWN = 10_000;
const CHARACTERS_SHOWN = 2 << 20;
export const LAST_LINES_SHOWN = 100;
const LONGEST_LINE = 20_000;

/** VS Code shows `console` in the warning colour, so `info` is for good news and for help. */
type Category = 'stdout' | 'stderr' | 'console' | 'info';

interface Piece {
  readonly category: Category;
  readonly place: Place | undefined;
  text: string;
}

export class Output {
  private readonly batch: Piece[] = [];
  private lastLines: Piece[] = [];
  private lines = 0;
  private characters = 0;
  private heldBack = 0;

  constructor(
    private readonly client: Client,
    private readonly sources: EditorSources,
  ) {}

  /** Like `say`, but within the limits, since a loop may print without end. */
  print(category: Category, line: string, place?: Place): void {
    const text = line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)} …` : line;
    this.characters += text.length;
    if (++this.lines <= LINES_SHOWN && this.characters <= CHARACTERS_SHOWN) {
      this.say(category, text, place);
    } else {
      this.lastLines[this.heldBack++ % LAST_LINES_SHOWN] = { category, text, place };
    }
  }

  say(category: Category, line: string, place?: Place): void {
    const last = this.batch.at(-1);
    if (last?.category === category && last.place === place) last.text += `${line}\n`;
    else this.batch.push({ category, place, text: `${line}\n` });
  }

  report(found: Diagnostic): void {
    if (found.severity === 'error') this.showHeldBack();
    this.say(found.severity === 'error' ? 'stderr' : 'console', this.headline(found), found.place);
  }

  headline({ place, severity, message, code }: Diagnostic): string {
    const { name } = this.client.source(place.file.path);
    return `${describePlace(place, name)}: ${severity}: ${message} [${code}]`;
  }

  flush(): void {
    const locations = new Map<Place, object>();
    for (const { category, place, text } of this.batch.splice(0)) {
      if (place && !locations.has(place)) locations.set(place, this.sources.locate(place));
      // To the protocol, no category also means `console`. VS Code gives it the plain colour.
      const sent = category === 'info' ? undefined : category;
      this.client.send('output', {
        category: sent,
        output: text,
        ...(place && locations.get(place)),
      });
    }
  }

  /** Shows the last lines that the limits held back, and resets the limits. */
  showHeldBack(): void {
    const { lastLines, heldBack } = this;
    const leftOut = heldBack - lastLines.length;
    if (leftOut > 0) {
      this.say(
        'console',
        `… ${counted(leftOut, 'line')} left out. \`spiseq run\` prints them all.`,
      );
    }
    for (let line = leftOut; line < heldBack; line++) {
      const { category, text, place } = lastLines[line % LAST_LINES_SHOWN]!;
      this.say(category, text, place);
    }
    this.lastLines = [];
    this.lines = this.characters = this.heldBack = 0;
  }
}
