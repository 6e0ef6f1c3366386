import type { TextSink } from '../../text-sink.ts';

const LOCAL_FORMS = (['2-digit', 'numeric'] as const).map(
  (digits) => new Intl.DateTimeFormat(undefined, { year: 'numeric', month: digits, day: digits, timeZone: 'UTC' }),
);

/** Lets search find a day, given as YYYY-MM-DD, that way and as this computer's user writes it. */
export function addSpellingsOfDay(day: string, sink: TextSink): void {
  if (sink.spellings.has(day)) return;
  const time = Date.parse(day);
  if (Number.isNaN(time)) return;
  for (const spelling of [day, ...LOCAL_FORMS.map((form) => form.format(time))]) sink.addSpelling(spelling);
}
