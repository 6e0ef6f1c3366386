// The RecurrencePattern of MS-OXOCAL, with which both an appointment's and a task's recurrence begin.

const MINUTES_IN_DAY = 1440;
const MINUTES_BEFORE_1970 = 194_074_560;
const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
const ORDINALS = ['first', 'second', 'third', 'fourth', 'last'];
const YEARLY = 0x200d;
const END = { onDate: 0x2021, afterCount: 0x2022 } as const;
const PATTERN = { day: 0x0, week: 0x1, nthWeekday: [0x3, 0xb] as number[] } as const;
const SPECIFICS_OFFSET = 22;

/** Such as "Every 2 weeks on Monday, Friday, 10 times". Empty when the pattern is cut short. */
export function describeRecurrence(pattern: Buffer): string {
  if (pattern.length < SPECIFICS_OFFSET + 8) return '';
  const type = pattern.readUInt16LE(6);
  const period = pattern.readUInt32LE(14);
  const day = pattern.readUInt32LE(SPECIFICS_OFFSET);
  const weekdays = WEEKDAYS.filter((_, index) => day & (1 << index)).join(', ');
  const months = pattern.readUInt16LE(4) === YEARLY ? every(period / 12, 'year') : every(period, 'month');

  if (type === PATTERN.day) return every(period / MINUTES_IN_DAY, 'day') + ending(pattern.subarray(SPECIFICS_OFFSET));
  if (PATTERN.nthWeekday.includes(type)) {
    const nth = ORDINALS[pattern.readUInt32LE(SPECIFICS_OFFSET + 4) - 1] ?? 'last';
    return `${months} on the ${nth} ${weekdays}${ending(pattern.subarray(SPECIFICS_OFFSET + 8))}`;
  }
  const rule = type === PATTERN.week ? `${every(period, 'week')} on ${weekdays}` : `${months} on day ${day}`;
  return rule + ending(pattern.subarray(SPECIFICS_OFFSET + 4));
}

function every(count: number, unit: string): string {
  return count === 1 ? `Every ${unit}` : `Every ${count} ${unit}s`;
}

/** From the kind of end, a count, the week's first day, the dates left out, the dates moved, a start and an end. */
function ending(rest: Buffer): string {
  const word = (index: number): number => (index * 4 + 4 <= rest.length ? rest.readUInt32LE(index * 4) : 0);
  const leftOut = Math.min(word(3), rest.length >> 2);
  const moved = word(4 + leftOut);
  const exceptions = Array.from({ length: leftOut }, (_, index) => dateOf(word(4 + index)));
  const except = exceptions.length > 0 ? `, except ${exceptions.join(', ')}` : '';
  if (word(0) === END.afterCount) return `, ${word(1) === 1 ? 'once' : `${word(1)} times`}${except}`;
  return word(0) === END.onDate ? `, until ${dateOf(word(6 + leftOut + moved))}${except}` : except;
}

function dateOf(minutesSince1601: number): string {
  return new Date((minutesSince1601 - MINUTES_BEFORE_1970) * 60_000).toISOString().slice(0, 10);
}
