// The facts worth showing of each kind of Outlook item, by their ids in MS-OXPROPS. They also tell two items apart
// when duplicates are judged, so nothing belongs here that changes when an item is only saved again.

import type { FieldsData } from '@kenjiuno/msgreader';
import type { MessageField } from '../../../contract/item.ts';
import { ID, PROPERTY_SET } from '../mapi/tags.ts';
import { describeRecurrence } from './recurrence.ts';

export interface FieldSource extends Pick<MessageField, 'label' | 'isDerived'> {
  /** A property's id, the name of a custom field, or a property set and a number. */
  key: number | string;
  /** The meaning of each number, from zero up. An empty one is not worth showing. */
  words?: string[];
  isPercent?: boolean;
  /** A date without a time. */
  isDay?: boolean;
  /** Where newer items have the same day free of any zone. */
  dayKey?: string;
  /** For a structure that msgreader parses. */
  read?(item: FieldsData): string | undefined;
}

function tagged(fields: Record<string, number>): FieldSource[] {
  return Object.entries(fields).map(([label, key]) => ({ label, key }));
}

function named(set: string, fields: Record<string, number>): FieldSource[] {
  return Object.entries(fields).map(([label, key]) => ({ label, key: `${set} ${key}` }));
}

const { address, appointment, common, log, note, task } = PROPERTY_SET;

const repeats: FieldSource['read'] = ({ apptRecur }) => apptRecur && describeRecurrence(apptRecur.recurrencePattern);
const zoneName: FieldSource['read'] = (item) => item.apptTZDefStartDisplay?.keyName;

export const APPOINTMENT: FieldSource[] = [
  ...named(appointment, { Start: 0x820d, End: 0x820e }),
  ...tagged({ Start: ID.startDate, End: ID.endDate }),
  ...named(appointment, { 'All day': 0x8215, Location: 0x8208, 'Time zone': 0x8234 }),
  { label: 'Time zone', key: `${appointment} ${0x825e}`, read: zoneName, isDerived: true },
  { label: 'Repeats', key: `${appointment} ${0x8216}`, read: repeats },
  {
    label: 'Show as',
    key: `${appointment} ${0x8205}`,
    words: ['Free', 'Tentative', 'Busy', 'Out of office', 'Working elsewhere'],
  },
  ...named(appointment, { Attendees: 0x8238, 'Proposed start': 0x8250, 'Proposed end': 0x8251 }),
];

const CONTACT_DAYS: Record<string, number> = { Birthday: 0x80de, Anniversary: 0x80df };

/** A contact has so many facts that they are written as text: a label, then an id. `@` marks a named property. */
const CONTACT = Array.from(
  `Full name 3001, Title 3a45, First name 3a06, Middle name 3a44, Last name 3a11, Suffix 3a05, Nickname 3a4f,
  Company 3a16, Department 3a18, Job title 3a17, Office 3a19, Profession 3a46, Manager 3a4e, Assistant 3a30,
  Email @8083, Email 2 @8093, Email 3 @80a3, Instant messaging @8062,
  Business phone 3a08, Business phone 2 3a1b, Mobile phone 3a1c, Home phone 3a09, Home phone 2 3a2f, Primary phone 3a1a,
  Company phone 3a57, Assistant's phone 3a2e, Car phone 3a1e, Radio phone 3a1d, Callback phone 3a02, Other phone 3a1f,
  Text phone 3a4b, Pager 3a21, Telex 3a2c, ISDN 3a2d, Business fax 3a24, Home fax 3a25, Other fax 3a23,
  Web page 3a51, Personal web page 3a50, Web page @802b,
  Business address @801b, Home address @801a, Other address @801c,
  Street 3a29, PO box 3a2b, City 3a27, Region 3a28, Postal code 3a2a, Country 3a26,
  Home street 3a5d, Home city 3a59, Home region 3a5c, Home postal code 3a5b, Home country 3a5a,
  Birthday 3a42, Anniversary 3a41, Partner 3a48, Children 3a58, Hobbies 3a43, Customer id 3a4a, Account 3a00,
  File as @8005, Phonetic first name @802c, Phonetic last name @802d, Phonetic company @802e,
  User field 1 @804f, User field 2 @8050, User field 3 @8051, User field 4 @8052,`.matchAll(/(\w[^,]*) (@?)(\w{4}),/g),
  ([, label = '', isNamed, hex]): FieldSource => ({
    label,
    key: isNamed ? `${address} ${Number(`0x${hex}`)}` : Number(`0x${hex}`),
    ...(label in CONTACT_DAYS && { isDay: true, dayKey: `${address} ${CONTACT_DAYS[label]}` }),
  }),
);

const CONTACT_GROUP = named(address, { Name: 0x8053, Members: 0x8054 });

const TASK: FieldSource[] = [
  ...named(task, { Start: 0x8104, Due: 0x8105, Completed: 0x810f }).map((source) => ({ ...source, isDay: true })),
  ...named(task, { Owner: 0x811f, 'Assigned by': 0x8121 }),
  {
    label: 'Status',
    key: `${task} ${0x8101}`,
    words: ['Not started', 'In progress', 'Complete', 'Waiting on someone else', 'Deferred'],
  },
  { label: 'Progress', key: `${task} ${0x8102}`, isPercent: true },
  { label: 'Repeats', key: `${task} ${0x8116}`, read: repeats },
  ...named(task, { 'Estimated minutes': 0x8111, 'Actual minutes': 0x8110 }),
];

const NOTE: FieldSource[] = [
  { label: 'Colour', key: `${note} ${0x8b00}`, words: ['Blue', 'Green', 'Pink', 'Yellow', 'White'] },
];

const JOURNAL = named(log, { Activity: 0x8700, Start: 0x8706, End: 0x8708, Minutes: 0x8707 });

export const COMMON_FIELDS: FieldSource[] = [
  { label: 'Importance', key: 0x0017, words: ['Low', '', 'High'] },
  { label: 'Categories', key: 'Keywords' },
  ...named(common, { Private: 0x8506, Companies: 0x8539, Contacts: 0x853a, Billing: 0x8535, Mileage: 0x8534 }),
];

/** By the start of the message class, the more specific first. */
export const KINDS: [messageClass: string, kind: string, fields: FieldSource[]][] = [
  ['ipm.appointment', 'Appointment', APPOINTMENT],
  ['ipm.ole.class.{00061055', 'Changed occurrence', APPOINTMENT],
  ['ipm.schedule.meeting.request', 'Meeting request', APPOINTMENT],
  ['ipm.schedule.meeting.canceled', 'Meeting cancellation', APPOINTMENT],
  ['ipm.schedule.meeting.resp.pos', 'Meeting accepted', APPOINTMENT],
  ['ipm.schedule.meeting.resp.neg', 'Meeting declined', APPOINTMENT],
  ['ipm.schedule.meeting.resp.tent', 'Meeting tentatively accepted', APPOINTMENT],
  ['ipm.schedule', 'Meeting notice', APPOINTMENT],
  ['ipm.contact', 'Contact', CONTACT],
  ['ipm.distlist', 'Contact group', CONTACT_GROUP],
  ['ipm.taskrequest', 'Task request', TASK],
  ['ipm.task', 'Task', TASK],
  ['ipm.stickynote', 'Note', NOTE],
  ['ipm.activity', 'Journal entry', JOURNAL],
  ['ipm.post', 'Post', []],
  ['report.', 'Delivery report', tagged({ Report: 0x1001, 'Originally to': 0x0074, Reported: 0x0032 })],
];
