import type { Sheet } from './calls.ts';
import { MOST_CELLS, sheetOf } from './sheet.ts';

/** Where several fit equally well, the first wins: commas are also in amounts and names. */
const SEPARATORS = ['\t', ';', ',', '|'];
const STATED_SEPARATOR = /^"?sep=([^\r\n])"?[\t;,]*(?:\r\n?|\n)/i;
const SAMPLE_LENGTH = 64_000;

/** Every field is shown as it was written. Nothing is taken for a date, a number or a formula. */
export function readCsv(file: string): Sheet {
  // DOS ended files with Ctrl+Z.
  const whole = file.replace(/^\ufeff+/, '').replaceAll('\x1a', '');
  const stated = STATED_SEPARATOR.exec(whole);
  const text = whole.slice(stated?.[0].length);
  return sheetOf(records(text, stated?.[1] ?? separatorOf(text)), [], { cells: MOST_CELLS });
}

/** The one that gives the most rows the same number of fields, which a title or a total does not upset. */
function separatorOf(text: string): string {
  const scores = SEPARATORS.map((separator) => {
    const rowsByLength = new Map<number, number>();
    for (const fields of records(text.slice(0, SAMPLE_LENGTH), separator)) {
      // A quote that is left in a field suggests that the line was parted in the wrong places.
      const weight = fields.some((field) => field.includes('"')) ? 0.9 : 1;
      if (fields.length > 1) rowsByLength.set(fields.length, (rowsByLength.get(fields.length) ?? 0) + weight);
    }
    return Math.max(0, ...rowsByLength.values());
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))] ?? ',';
}

/** RFC 4180, with any line ending. A quote that does not enclose a whole field is kept as text. */
function* records(text: string, separator: string): Generator<string[]> {
  const endsField = (position: number): boolean =>
    position >= text.length || text[position] === separator || text[position] === '\n' || text[position] === '\r';
  const afterSpaces = (start: number): number => {
    let position = start;
    while (text[position] === ' ' && separator !== ' ') position++;
    return position;
  };

  let fields: string[] = [];
  for (let start = 0; start < text.length || fields.length > 0; ) {
    const opening = afterSpaces(start);
    const closing = text[opening] === '"' ? closingQuote(text, opening) : -1;
    let end = afterSpaces(closing + 1);
    if (closing > 0 && endsField(end)) {
      fields.push(
        text
          .slice(opening + 1, closing)
          .replaceAll('""', '"')
          .replace(/\r\n?/g, '\n'),
      );
    } else {
      for (end = start; !endsField(end); ) end++;
      fields.push(text.slice(start, end).trim());
    }
    start = end + (text.startsWith('\r\n', end) ? 2 : 1);
    if (text[end] === separator) continue;
    // Programs write ="007" to make Excel keep the zeros.
    yield fields.map((field) => /^="([^"]*)"$/.exec(field)?.[1] ?? field);
    fields = [];
  }
}

function closingQuote(text: string, opening: number): number {
  let position = text.indexOf('"', opening + 1);
  while (position >= 0 && text[position + 1] === '"') position = text.indexOf('"', position + 2);
  return position;
}
