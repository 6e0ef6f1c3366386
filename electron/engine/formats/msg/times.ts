import type { FieldsData } from '@kenjiuno/msgreader';
import type { Zone } from '../../../contract/card.ts';
import type { MessageField } from '../../../contract/item.ts';
import { DAY_MS, dayOf, latestChange, MINUTE_MS } from '../cards/zones.ts';

type ZoneRule = Omit<NonNullable<FieldsData['timeZoneStruct']>, 'standardYear' | 'daylightYear'>;

/** Zones run from here to the west. */
const EASTERNMOST_MINUTES = 13 * 60;
const LARGEST_OFFSET = 14 * 60;
/** The time of day at which Exchange stores a birthday (MS-OXOCNTC). */
const LATE_MORNING = 'T11:59:';

/** The day that begins at a time, since Outlook stores a date as midnight in the zone of whoever chose it. */
export function dayBeginningAt(time: string, offset = 0): string | undefined {
  const wallTime = Date.parse(time) + offset * MINUTE_MS;
  if (Number.isNaN(wallTime)) return undefined;
  if (wallTime % DAY_MS === 0 || time.includes(LATE_MORNING)) return dayOf(wallTime);
  return dayOf(Date.parse(time) + EASTERNMOST_MINUTES * MINUTE_MS);
}

/** Gives an appointment's start and end their days if it lasts all day, and else the zone that they were chosen in. */
export function placeAppointment(fields: Map<string, MessageField>, item: FieldsData): void {
  const [start, end] = [fields.get('Start'), fields.get('End')];
  for (const field of [start, end]) {
    if (!field || Number.isNaN(Date.parse(field.value))) continue;
    const zone = zoneAt(Date.parse(field.value), item, fields.get('Time zone')?.value);
    if (fields.has('All day')) field.day = dayBeginningAt(field.value, zone?.offset);
    else if (zone) field.zone = zone;
  }
  if (start?.day && end?.day && end.day > start.day) end.day = dayOf(Date.parse(end.day) - DAY_MS);
}

/** The description is of the computer's zone, which need not be the one that was chosen for the appointment. */
function zoneAt(time: number, item: FieldsData, description: string | undefined): Zone | undefined {
  const { keyName, rules = [] } = item.apptTZDefStartDisplay ?? {};
  const rule = rules.findLast(({ start }) => !start || Date.parse(start) <= time) ?? rules[0] ?? item.timeZoneStruct;
  const name = keyName || description;
  const offset = rule && offsetAt(time, rule);
  if (offset === undefined || !(Math.abs(offset) <= LARGEST_OFFSET)) return name ? { name } : undefined;
  return { name: name ?? '', offset };
}

function offsetAt(time: number, { bias, standardBias, daylightBias, standardDate, daylightDate }: ZoneRule): number {
  const [standard, daylight] = [0 - bias - standardBias, 0 - bias - daylightBias];
  const since = ({ month, dayOfWeek, day, hour, minute }: ZoneRule['standardDate'], before: number): number =>
    latestChange({ month, weekday: dayOfWeek, week: day, minuteOfDay: hour * 60 + minute }, time + before * MINUTE_MS);
  return daylightDate.month > 0 && since(daylightDate, standard) > since(standardDate, daylight) ? daylight : standard;
}
