import { SSF } from '@e965/xlsx';
import type { TextSink } from '../../text-sink.ts';
import { addSpellingsOfDay } from './dates.ts';

const DAY_MS = 86_400_000;
/** Excel counts 29 February 1900, so its days are right from the one after. */
const EPOCHS = { from1900: Date.UTC(1899, 11, 30), from1904: Date.UTC(1904, 0, 1) };
const LAST_DAY = 2_957_003;
const LITERALS = /"[^"]*"|\\.|\[[^\]]*\]|general/gi;

type Kind = 'day' | 'time' | 'number';

/** Writes a sheet as lines of cells with tabs between them. */
export class CellWriter {
  countsFrom1904 = false;
  #row: number | undefined;
  readonly #kinds = new Map<string, Kind>();
  readonly #shown = new Map<string, string>();

  constructor(private readonly sink: TextSink) {}

  write(row: number, text: string): void {
    if (text === '') return;
    this.sink.write(row === this.#row ? `\t${text}` : `\n${text}`);
    this.#row = row;
  }

  /** `format` is the cell's number format, which alone tells a date from a number. */
  writeNumber(row: number, value: number, format = ''): void {
    const kind = value >= 0 && value <= LAST_DAY ? this.#kindOf(format) : 'number';
    const shown = kind === 'number' ? '' : this.#show(value, format);
    if (kind === 'day' && value >= 1) {
      const epoch = this.countsFrom1904 ? EPOCHS.from1904 : EPOCHS.from1900;
      this.writeDate(row, new Date(epoch + 1000 * Math.round((value * DAY_MS) / 1000)).toISOString());
      this.sink.addSpelling(shown);
    } else {
      // Excel shows 15 digits, so 0.1 + 0.2 is 0.3 to whoever searches for it.
      this.write(row, shown || String(Number(value.toPrecision(15))));
    }
  }

  writeDate(row: number, iso: string): void {
    const [day = '', time = ''] = iso.slice(0, 19).split('T');
    this.write(row, `${day} ${time.replace(/^00:00:00$|:00$/, '')}`.trim());
    addSpellingsOfDay(day, this.sink);
  }

  endSheet(): void {
    if (this.#row !== undefined) this.sink.write('\n');
    this.#row = undefined;
  }

  #kindOf(format: string): Kind {
    let kind = this.#kinds.get(format);
    if (!kind) {
      const codes = format.replace(LITERALS, '');
      kind = /[dy]|mmm/i.test(codes) ? 'day' : /[hms]/i.test(codes) && SSF.is_date(format) ? 'time' : 'number';
      this.#kinds.set(format, kind);
    }
    return kind;
  }

  /** As the cell shows it, or empty if its format is beyond SheetJS. That takes a bare dot for a fraction of seconds. */
  #show(value: number, format: string): string {
    const key = `${value} ${format}`;
    const known = this.#shown.get(key);
    if (known !== undefined) return known;
    let shown = '';
    try {
      shown = SSF.format(format.replace(/(?<=[dmy])\./gi, '\\.'), value, { date1904: this.countsFrom1904 });
    } catch {}
    this.#shown.set(key, shown);
    return shown;
  }
}
