// The facts worth showing of each kind of Outlook item, by their ids in MS-OXPROPS. They also tell two items apart
// when duplicates are judged, so nothing belongs here that changes when an item is only saved again.
import type { PropertyName } from '../mapi/item.ts';
import { ID, PROPERTY_SET } from '../mapi/tags.ts';

export interface FieldSource {
  label: string;
  id: number | PropertyName;
  /** The meaning of each number, from zero up. An empty one is not worth showing. */
  words?: string[];
  format?: 'percent' | 'recurrence' | 'members';
}

function tagged(fields: Record<string, number>): FieldSource[] {
  return Object.entries(fields).map(([label, id]) => ({ label, id }));
}

function named(set: string, fields: Record<string, number>): FieldSource[] {
  return Object.entries(fields).map(([label, key]) => ({ label, id: { set, key } }));
}

const { address, appointment, common, log, note, task } = PROPERTY_SET;

const APPOINTMENT: FieldSource[] = [
  ...named(appointment, { Start: 0x820d, End: 0x820e }),
  ...tagged({ Start: ID.startDate, End: ID.endDate }),
  ...named(appointment, { 'All day': 0x8215, Location: 0x8208, 'Time zone': 0x8234 }),
  { label: 'Repeats', id: { set: appointment, key: 0x8216 }, format: 'recurrence' },
  {
    label: 'Show as',
    id: { set: appointment, key: 0x8205 },
    words: ['Free', 'Tentative', 'Busy', 'Out of office', 'Working elsewhere'],
  },
  ...named(appointment, { Attendees: 0x8238, 'Proposed start': 0x8250, 'Proposed end': 0x8251 }),
];

const CONTACT: FieldSource[] = [
  ...tagged({
    'Full name': ID.displayName,
    Title: 0x3a45,
    'First name': 0x3a06,
    'Middle name': 0x3a44,
    'Last name': 0x3a11,
    Suffix: 0x3a05,
    Nickname: 0x3a4f,
    Company: 0x3a16,
    Department: 0x3a18,
    'Job title': 0x3a17,
    Office: 0x3a19,
    Profession: 0x3a46,
    Manager: 0x3a4e,
    Assistant: 0x3a30,
  }),
  ...named(address, { Email: 0x8083, 'Email 2': 0x8093, 'Email 3': 0x80a3, 'Instant messaging': 0x8062 }),
  ...tagged({
    'Business phone': 0x3a08,
    'Business phone 2': 0x3a1b,
    'Mobile phone': 0x3a1c,
    'Home phone': 0x3a09,
    'Home phone 2': 0x3a2f,
    'Primary phone': 0x3a1a,
    'Company phone': 0x3a57,
    "Assistant's phone": 0x3a2e,
    'Car phone': 0x3a1e,
    'Radio phone': 0x3a1d,
    'Callback phone': 0x3a02,
    'Other phone': 0x3a1f,
    'Text phone': 0x3a4b,
    Pager: 0x3a21,
    Telex: 0x3a2c,
    ISDN: 0x3a2d,
    'Business fax': 0x3a24,
    'Home fax': 0x3a25,
    'Other fax': 0x3a23,
    'Web page': 0x3a51,
    'Personal web page': 0x3a50,
  }),
  ...named(address, {
    'Web page': 0x802b,
    'Business address': 0x801b,
    'Home address': 0x801a,
    'Other address': 0x801c,
  }),
  ...tagged({
    Street: 0x3a29,
    'PO box': 0x3a2b,
    City: 0x3a27,
    Region: 0x3a28,
    'Postal code': 0x3a2a,
    Country: 0x3a26,
    'Home street': 0x3a5d,
    'Home city': 0x3a59,
    'Home region': 0x3a5c,
    'Home postal code': 0x3a5b,
    'Home country': 0x3a5a,
    Birthday: 0x3a42,
    Anniversary: 0x3a41,
    Partner: 0x3a48,
    Children: 0x3a58,
    Hobbies: 0x3a43,
    'Customer id': 0x3a4a,
    Account: 0x3a00,
  }),
  ...named(address, {
    'File as': 0x8005,
    'Phonetic first name': 0x802c,
    'Phonetic last name': 0x802d,
    'Phonetic company': 0x802e,
    'User field 1': 0x804f,
    'User field 2': 0x8050,
    'User field 3': 0x8051,
    'User field 4': 0x8052,
  }),
];

const CONTACT_GROUP: FieldSource[] = [
  ...named(address, { Name: 0x8053 }),
  { label: 'Members', id: { set: address, key: 0x8054 }, format: 'members' },
];

const TASK: FieldSource[] = [
  ...named(task, { Start: 0x8104, Due: 0x8105, Completed: 0x810f, Owner: 0x811f, 'Assigned by': 0x8121 }),
  {
    label: 'Status',
    id: { set: task, key: 0x8101 },
    words: ['Not started', 'In progress', 'Complete', 'Waiting on someone else', 'Deferred'],
  },
  { label: 'Progress', id: { set: task, key: 0x8102 }, format: 'percent' },
  { label: 'Repeats', id: { set: task, key: 0x8116 }, format: 'recurrence' },
  ...named(task, { 'Estimated minutes': 0x8111, 'Actual minutes': 0x8110 }),
];

const NOTE: FieldSource[] = [
  { label: 'Colour', id: { set: note, key: 0x8b00 }, words: ['Blue', 'Green', 'Pink', 'Yellow', 'White'] },
];

const JOURNAL = named(log, { Activity: 0x8700, Start: 0x8706, End: 0x8708, Minutes: 0x8707 });

export const COMMON_FIELDS: FieldSource[] = [
  { label: 'Importance', id: 0x0017, words: ['Low', '', 'High'] },
  { label: 'Categories', id: { set: PROPERTY_SET.publicStrings, key: 'Keywords' } },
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
