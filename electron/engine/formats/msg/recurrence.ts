import type { RecurrencePattern } from '@kenjiuno/msgreader';
import { every, ordinal, times, WEEKDAYS } from '../cards/recurrence-words.ts';

const MINUTES_IN_DAY = 1440;
const MINUTES_BEFORE_1970 = 194_074_560;
const YEARLY = 0x200d;
const END = { onDate: 0x2021, afterCount: 0x2022 };

/** By the type of pattern: the bytes that only it has (MS-OXOCAL, RecurrencePattern). */
const PATTERN_BYTES: Record<number, number> = { 1: 4, 2: 4, 3: 8, 4: 4, 10: 4, 11: 8, 12: 4 };
const FIELD = { patternType: 6, firstCount: 34 };

/** Whether a recurrence has room for the deleted and changed dates that it counts. msgreader allocates on its word. */
export function holdsItsDates(bytes: Buffer): boolean {
  if (bytes.length < FIELD.firstCount) return false;
  const afterList = (start: number): number =>
    start + 4 > bytes.length ? Number.POSITIVE_INFINITY : start + 4 + 4 * bytes.readUInt32LE(start);
  const firstCount = FIELD.firstCount + (PATTERN_BYTES[bytes.readUInt16LE(FIELD.patternType)] ?? 0);
  return afterList(afterList(firstCount)) <= bytes.length;
}

/** Such as "Every 2 weeks on Monday, Friday, 10 times". */
export function describeRecurrence(pattern: RecurrencePattern): string {
  const { endType, occurrenceCount: count, deletedInstanceDates: leftOut } = pattern;
  const often = endType === END.afterCount ? `, ${times(count)}` : '';
  const until = endType === END.onDate ? `, until ${dateOf(pattern.endDate)}` : '';
  return ruleOf(pattern) + often + until + (leftOut.length > 0 ? `, except ${leftOut.map(dateOf).join(', ')}` : '');
}

function ruleOf({
  period,
  recurFrequency,
  patternTypeWeek: week,
  patternTypeMonth: month,
  patternTypeMonthNth: nth,
}: RecurrencePattern): string {
  const weekdays = WEEKDAYS.filter((_, index) => ((week ?? nth)?.dayOfWeekBits ?? 0) & (1 << index)).join(', ');
  const months = recurFrequency === YEARLY ? every(period / 12, 'year') : every(period, 'month');
  if (week) return `${every(period, 'week')} on ${weekdays}`;
  if (nth) return `${months} on the ${ordinal(nth.n)} ${weekdays}`;
  return month ? `${months} on day ${month.day}` : every(period / MINUTES_IN_DAY, 'day');
}

function dateOf(minutesSince1601: number): string {
  return new Date((minutesSince1601 - MINUTES_BEFORE_1970) * 60_000).toISOString().slice(0, 10);
}
