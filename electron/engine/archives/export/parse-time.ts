import { IntrayError } from '../../../contract/failure.ts';
import { startOfDay } from '../../../contract/query/terms.ts';

const TIME = /^(\d{4}-\d\d-\d\d)[t ](\d\d:\d\d(?::\d\d(?:[.,]\d+)?)?) ?(z|[+-]\d\d(?::?\d\d)?)?$/i;

/** A day as a search takes it, or a time as ISO 8601, which is local unless it has a zone. Gives ISO 8601 in UTC. */
export function parseTime(given: string): string {
  const text = given.trim();
  const [, day, time = '', zone = ''] = TIME.exec(text) ?? [];
  const fullZone = zone
    .toUpperCase()
    .replace(/^([+-]\d\d):?(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`);
  // `Date` alone would take 30 February for a day in March.
  const parsed = day
    ? startOfDay(day) && new Date(`${day}T${time.replace(',', '.')}${fullZone}`).toJSON()
    : startOfDay(text);
  if (parsed) return parsed;
  throw new IntrayError('usage', `"${given}" is not a time. Give one such as 2026-03-02 or 2026-03-02T18:30:00Z.`);
}
