// A wall time is what a clock shows somewhere, held as the milliseconds that it would be in UTC.

export const MINUTE_MS = 60_000;
export const DAY_MS = 86_400_000;

/** When the clocks change each year, such as on the last Sunday of March at two. */
export interface YearlyChange {
  /** From 1. */
  month: number;
  /** From 0, which is Sunday. */
  weekday: number;
  /** From 1. Anything past the end of the month, or below 1, is the last. */
  week: number;
  minuteOfDay: number;
}

/** The wall time of the latest such change up to `wallTime`. */
export function latestChange({ month, weekday, week, minuteOfDay }: YearlyChange, wallTime: number): number {
  const inYear = (year: number): number => {
    const first = 1 + ((weekday - new Date(Date.UTC(year, month - 1, 1)).getUTCDay() + 7) % 7);
    const weeks = Math.floor((new Date(Date.UTC(year, month, 0)).getUTCDate() - first) / 7);
    return Date.UTC(year, month - 1, first + 7 * (week < 1 ? weeks : Math.min(week - 1, weeks)), 0, minuteOfDay);
  };
  const year = new Date(wallTime).getUTCFullYear();
  return inYear(year) <= wallTime ? inYear(year) : inYear(year - 1);
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** Minutes east of Greenwich in a zone such as Europe/Berlin. Undefined if the system does not know the name. */
export function offsetInNamedZone(name: string, wallTime: number): number | undefined {
  const timeZone = name.toLowerCase();
  try {
    const format = formats.get(timeZone) ?? new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    formats.set(timeZone, format);
    const offsetAt = (time: number): number => {
      const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d+):(\d+)/.exec(format.format(time)) ?? [];
      return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
    };
    return offsetAt(wallTime - offsetAt(wallTime) * MINUTE_MS);
  } catch {
    return undefined;
  }
}

export function dayOf(wallTime: number): string {
  return new Date(wallTime).toISOString().slice(0, 10);
}
