import type { Card, CardField } from '../../../contract/card.ts';
import { endOf, parseTime, type Rule, timeField, WEEKDAY_CODES, writtenTime } from './calendar-times.ts';
import { type Component, type Property, parameterOf, textOf } from './components.ts';
import { eventKind } from './kinds.ts';
import { every, ordinal, times, WEEKDAYS } from './recurrence-words.ts';
import { dayOf } from './zones.ts';

const UNITS = new Map(
  Object.entries({
    ...{ SECONDLY: 'second', MINUTELY: 'minute', HOURLY: 'hour' },
    ...{ DAILY: 'day', WEEKLY: 'week', MONTHLY: 'month', YEARLY: 'year' },
  }),
);
const STATUSES = new Map(
  Object.entries({
    ...{ 'NEEDS-ACTION': 'Not started', 'IN-PROCESS': 'In progress', COMPLETED: 'Complete' },
    ...{ CANCELLED: 'Cancelled', TENTATIVE: 'Tentative' },
  }),
);

/** The events and tasks of a calendar. The changed occurrences of a series are left out where the series is there. */
export function calendarCards(calendar: Component): Card[] {
  const zones = new Map(
    calendar.components.filter(({ name }) => name === 'vtimezone').map((zone) => [zone.text('tzid'), zone]),
  );
  const entries = calendar.components.filter(({ name }) => name === 'vevent' || name === 'vtodo');
  const series = new Set(entries.filter((entry) => entry.first('rrule')).map((entry) => entry.text('uid')));
  const method = calendar.text('method');
  return entries
    .filter((entry) => !entry.first('recurrence-id') || !series.has(entry.text('uid')))
    .map((entry) => {
      const attendee = entry.first('attendee');
      const answer = attendee ? parameterOf(attendee, 'partstat') : '';
      return {
        kind: entry.name === 'vtodo' ? 'task' : eventKind(method, answer),
        title: entry.text('summary'),
        fields: [...timeFields(entry, zones), ...otherFields(entry)],
        text: entry.text('description'),
      };
    });
}

function timeFields(entry: Component, zones: Map<string, Component>): CardField[] {
  const start = writtenTime(entry.first('dtstart'));
  const written = {
    Start: start,
    End: start && entry.name === 'vevent' ? endOf(entry, start) : undefined,
    Due: writtenTime(entry.first('due')),
    Completed: writtenTime(entry.first('completed')),
  };
  return Object.entries(written).flatMap(([label, time]) => (time ? timeField(label, time, zones) : []));
}

function otherFields(entry: Component): CardField[] {
  const people = (name: string): string => entry.all(name).map(personOf).join('; ');
  const progress = entry.text('percent-complete');
  const values = {
    Repeats: describeRule(entry),
    Location: entry.text('location'),
    Organiser: people('organizer'),
    Attendees: people('attendee'),
    Status: STATUSES.get(entry.text('status').toUpperCase()),
    Progress: progress && `${progress}%`,
    Comment: entry.text('comment'),
    Categories: entry.text('categories'),
    'Web page': entry.text('url'),
  };
  return Object.entries(values).flatMap(([label, value]) => (value ? { label, value } : []));
}

function personOf(property: Property): string {
  const [name, address] = [parameterOf(property, 'cn'), textOf(property).replace(/^mailto:/i, '')];
  return name && name !== address && address.includes('@') ? `${name} <${address}>` : name || address;
}

/** Such as "Every 2 weeks on Monday, Friday, 10 times". */
function describeRule(entry: Component): string {
  const rule = (entry.first('rrule')?.values[0] ?? {}) as Rule;
  const unit = UNITS.get(rule.freq ?? '');
  if (!unit) return '';
  const weekdays = [rule.byday ?? []].flat().map((day) => {
    const weekday = WEEKDAYS[WEEKDAY_CODES.indexOf(day.slice(-2))];
    return day.length > 2 ? `the ${ordinal(Number.parseInt(day, 10))} ${weekday}` : weekday;
  });
  const position = typeof rule.bysetpos === 'number' ? `the ${ordinal(rule.bysetpos)} ` : '';
  const monthDays = [rule.bymonthday ?? []].flat().map((day) => (day < 0 ? `the ${ordinal(day)} day` : `day ${day}`));
  const days = position + [...weekdays, ...monthDays].join(', ');
  const daysOf = (values: unknown[]): string =>
    values
      .flatMap((value) => parseTime(String(value))?.wallTime ?? [])
      .map(dayOf)
      .join(', ');
  const [until, leftOut] = [daysOf([rule.until]), daysOf(entry.all('exdate').flatMap(({ values }) => values))];
  const clauses = [
    every(rule.interval ?? 1, unit) + (days && ` on ${days}`),
    rule.count && times(rule.count),
    until && `until ${until}`,
    leftOut && `except ${leftOut}`,
  ];
  return clauses.filter(Boolean).join(', ');
}
