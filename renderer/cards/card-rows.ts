import type { Card, CardField, Zone } from '../../electron/contract/card.ts';
import { locale, plain } from '../format.ts';

const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:[\d.]+Z?$/;
const DAY: Intl.DateTimeFormatOptions = { weekday: 'short', year: 'numeric', month: 'short', day: 'numeric' };
const CLOCK: Intl.DateTimeFormatOptions = { ...DAY, hour: 'numeric', minute: '2-digit' };
/** A card's heading and its times say these. */
const SAID_ELSEWHERE = ['Type', 'All day', 'Time zone'];
const PARTS_OF_NAME = ['Full name', 'Title', 'First name', 'Middle name', 'Last name', 'Suffix', 'File as', 'Name'];
const PARTS_OF_ADDRESS = /^(Home )?(street|PO box|city|region|postal code|country)$/i;

export interface CardRow {
  label: string;
  value: string;
  /** A second, fainter line. */
  remark?: string;
}

/** A card's facts in words. A date is the same everywhere, and a time says whose zone it is in. */
export function cardRows({ kind, title, fields }: Card): CardRow[] {
  const find = (label: string): CardField | undefined => fields.find((field) => field.label === label);
  const [start, end] = kind === 'task' ? [] : [find('Start'), find('End')];
  const names = `${title} ${find('Full name')?.value ?? ''}`;
  const isRepeated = ({ label, value }: CardField): boolean =>
    (PARTS_OF_NAME.includes(label) &&
      value.split(/[\s,]+/).every((word) => (label === 'Full name' ? title : names).includes(word))) ||
    (PARTS_OF_ADDRESS.test(label) &&
      fields.some((other) => / address$/.test(other.label) && other.value.includes(value)));
  const when = start && isDated(start) ? whenRow(start, end && isDated(end) ? end : start) : undefined;
  const rest = fields.filter(
    (field) =>
      !(when && (field === start || field === end)) && !SAID_ELSEWHERE.includes(field.label) && !isRepeated(field),
  );
  return [...(when ? [when] : []), ...rest.map(fieldRow)];
}

export function fieldRow(field: CardField): CardRow {
  const { label, value, day } = field;
  if (day) return { label, value: span(day, day, { dateStyle: 'medium', timeZone: 'UTC' }) };
  return isDated(field) ? { ...whenRow(field, field), label } : { label, value: plain(value) };
}

function isDated({ day, value }: CardField): boolean {
  return day !== undefined || (TIME.test(value) && !Number.isNaN(Date.parse(value)));
}

function whenRow(start: CardField, end: CardField): CardRow {
  const label = 'When';
  if (start.day)
    return { label, value: `${span(start.day, end.day ?? start.day, { ...DAY, timeZone: 'UTC' })}, all day` };
  const isExact = start.value.endsWith('Z');
  const last = !end.day && end.value.endsWith('Z') === isExact ? end : start;
  if (!isExact) {
    const whose = start.zone ? `organiser's time, ${plain(start.zone.name)}` : 'no time zone given';
    return { label, value: `${span(`${start.value}Z`, `${last.value}Z`, { ...CLOCK, timeZone: 'UTC' })} (${whose})` };
  }
  const value = `${span(start.value, last.value, { ...CLOCK, timeZoneName: 'short' })} (your time)`;
  return { label, value, remark: start.zone && organisersTime(start, last, start.zone) };
}

function organisersTime(start: CardField, end: CardField, { name, offset }: Zone): string | undefined {
  if (offset === undefined) return `Organiser's time zone: ${plain(name)}`;
  if (offset === -new Date(start.value).getTimezoneOffset()) return undefined;
  const onTheirClock = ({ value, zone }: CardField): number =>
    Date.parse(value) + ((zone?.name === name ? zone.offset : undefined) ?? offset) * 60_000;
  const times = span(onTheirClock(start), onTheirClock(end), { ...CLOCK, timeZone: 'UTC' });
  return `${times} (${["organiser's time", plain(name)].filter(Boolean).join(', ')})`;
}

function span(start: string | number, end: string | number, options: Intl.DateTimeFormatOptions): string {
  const [first, last] = [new Date(start), new Date(end)];
  const format = new Intl.DateTimeFormat(locale(), options);
  return last > first ? format.formatRange(first, last) : format.format(first);
}
