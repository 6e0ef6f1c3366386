import ICAL from 'ical.js';
import type { CardField } from '../../../contract/card.ts';
import { type Component, type Property, parameterOf, textOf } from './components.ts';
import { DAY_MS, dayOf, latestChange, MINUTE_MS, offsetInNamedZone } from './zones.ts';

export const WEEKDAY_CODES = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];
const TIME = /^(\d{4}-\d\d-\d\d)(?:T(\d\d:\d\d:\d\d)(Z)?)?/;
const MOST_OBSERVANCES = 500;

/** A recurrence rule as ical.js gives it. */
export interface Rule {
  freq?: string;
  interval?: number;
  count?: number;
  until?: string;
  byday?: string | string[];
  bymonth?: number | number[];
  bymonthday?: number | number[];
  bysetpos?: number | number[];
}

/** A time as it is written, before its zone is applied. */
export interface WrittenTime {
  wallTime: number;
  form: 'day' | 'utc' | 'local';
  zoneName: string;
}

export function writtenTime(property: Property | undefined): WrittenTime | undefined {
  const time = parseTime(textOf(property));
  return property && time && { ...time, zoneName: parameterOf(property, 'tzid') };
}

export function parseTime(text: string): Omit<WrittenTime, 'zoneName'> | undefined {
  const [, day, clock, utc] = TIME.exec(text) ?? [];
  const wallTime = Date.parse(`${day}T${clock ?? '00:00:00'}Z`);
  return Number.isNaN(wallTime) ? undefined : { wallTime, form: utc ? 'utc' : clock ? 'local' : 'day' };
}

/** An event gives its end or its length. One of whole days ends on the day before the one that it names. */
export function endOf(event: Component, start: WrittenTime): WrittenTime | undefined {
  const end = writtenTime(event.first('dtend')) ?? after(start, event.text('duration'));
  return end?.form === 'day' ? { ...end, wallTime: Math.max(start.wallTime, end.wallTime - DAY_MS) } : end;
}

function after(start: WrittenTime, duration: string): WrittenTime | undefined {
  if (!/^\+?PT?(\d{1,4}[WDHMS]T?)+$/.test(duration)) return undefined;
  return { ...start, wallTime: start.wallTime + ICAL.Duration.fromString(duration).toSeconds() * 1000 };
}

/** `zones` are the calendar's own definitions, by name. */
export function timeField(label: string, time: WrittenTime, zones: Map<string, Component>): CardField {
  const { wallTime, form, zoneName: name } = time;
  if (form === 'day') return { label, value: dayOf(wallTime), day: dayOf(wallTime) };
  const written = new Date(wallTime).toISOString();
  if (form === 'utc') return { label, value: written };
  if (!name) return { label, value: written.slice(0, -1) };

  const offset = offsetInDefinition(zones.get(name), wallTime) ?? offsetInNamedZone(name, wallTime);
  if (offset === undefined) return { label, value: written.slice(0, -1), zone: { name } };
  return { label, value: new Date(wallTime - offset * MINUTE_MS).toISOString(), zone: { name, offset } };
}

/** Not left to ical.js, which steps through every occurrence of a rule, and never returns from some. */
function offsetInDefinition(definition: Component | undefined, wallTime: number): number | undefined {
  let latest: { since: number; offset: number } | undefined;
  for (const observance of definition?.components.slice(0, MOST_OBSERVANCES) ?? []) {
    const since = latestOnset(observance, wallTime);
    const [, sign, hours, minutes] = /^([+-])(\d\d):(\d\d)/.exec(observance.text('tzoffsetto')) ?? [];
    if (!sign || since === undefined || (latest && latest.since > since)) continue;
    latest = { since, offset: (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) };
  }
  return latest?.offset;
}

function latestOnset(observance: Component, wallTime: number): number | undefined {
  const first = writtenTime(observance.first('dtstart'))?.wallTime;
  if (first === undefined || first > wallTime) return undefined;
  const { bymonth, byday, until = '' } = (observance.first('rrule')?.values[0] ?? {}) as Rule;
  const [, week, code = ''] = /^([+-]?\d)(\w\w)$/.exec(String(byday)) ?? [];
  if (!week || typeof bymonth !== 'number') {
    const listed = observance.all('rdate').map((date) => writtenTime(date)?.wallTime ?? first);
    return listed.reduce((latest, time) => (time > latest && time <= wallTime ? time : latest), first);
  }
  const minuteOfDay = (((first % DAY_MS) + DAY_MS) % DAY_MS) / MINUTE_MS;
  const change = { month: bymonth, week: Number(week), weekday: WEEKDAY_CODES.indexOf(code), minuteOfDay };
  return Math.max(first, latestChange(change, Math.min(wallTime, parseTime(until)?.wallTime ?? wallTime)));
}
