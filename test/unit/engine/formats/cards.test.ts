import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { kindOfCardFile } from '../../../../electron/engine/formats/cards/kinds.ts';
import { readCards } from '../../../../electron/engine/formats/cards/read-cards.ts';
import {
  buildAppointment,
  buildCalendar,
  EASTERN,
  named,
  outlookZone,
  REVIEW,
  TASK,
  time,
} from '../../../support/card-fixtures.ts';
import { readItem } from '../../../support/mapi-reading.ts';
import { buildMsg } from '../../../support/msg-fixture.ts';

const byLabel = (fields) => Object.fromEntries(fields.map(({ label, ...field }) => [label, field]));
const outlookFields = async (bytes) => byLabel((await readItem(bytes)).message.fields);
const eventFields = (lines, options?) => byLabel(readCards(buildCalendar(lines, options))[0].fields);

describe('an Outlook item', () => {
  test.each([
    ['Honolulu', '2027-05-01T10:00Z'],
    ['Los Angeles', '2027-05-01T07:00Z'],
    ['London', '2027-04-30T23:00Z'],
    ['Tokyo', '2027-04-30T15:00Z'],
    ['Tonga', '2027-04-30T11:00Z'],
    ['Exchange', '2027-05-01T11:59Z'],
  ])('has the birthday that was chosen in %s', async (_, stored) => {
    const { Birthday } = await outlookFields(
      buildMsg({ messageClass: 'IPM.Contact', properties: [time(0x3a42, stored)] }),
    );
    // Duplicates are judged by the value, so it stays what earlier releases read.
    expect(Birthday).toEqual({ value: new Date(stored).toISOString(), day: '2027-05-01' });
  });

  test('takes a birthday from the property without a zone, where there is one', async () => {
    const properties = [time(0x3a42, '2027-04-30T10:00Z'), time(named('address', 0x80de), '2027-05-01T00:00Z')];
    expect((await outlookFields(buildMsg({ messageClass: 'IPM.Contact', properties }))).Birthday.day).toBe(
      '2027-05-01',
    );
  });

  test('is due on a day', async () => {
    expect((await outlookFields(TASK)).Due.day).toBe('2027-03-10');
  });

  test.each([
    ['2027-04-30T15:00Z', '2027-05-01T15:00Z', undefined, '2027-05-01'],
    ['2027-05-01T04:00Z', '2027-05-04T04:00Z', EASTERN, '2027-05-03'],
    ['2027-04-30T10:00Z', '2027-05-01T10:00Z', outlookZone('Line Islands Standard Time', -840), '2027-05-01'],
  ])('that lasts all day from %s has its first and last day', async (start, end, zone, lastDay) => {
    const { Start, End } = await outlookFields(buildAppointment({ start, end, zone, isAllDay: true }));
    expect([Start.day, End.day]).toEqual(['2027-05-01', lastDay]);
  });

  test.each([
    ['2027-03-14T06:59Z', -300],
    ['2027-03-14T07:00Z', -240],
    ['2027-11-07T05:59Z', -240],
    ['2027-11-07T06:00Z', -300],
  ])("at %s has its organiser's offset", async (start, offset) => {
    const { Start } = await outlookFields(buildAppointment({ start, end: start, zone: EASTERN }));
    expect(Start.zone).toEqual({ name: 'Eastern Standard Time', offset });
  });
});

describe('a calendar file', () => {
  const observance = (kind, offset, rule) => [
    `BEGIN:${kind}`,
    'DTSTART:16010101T020000',
    `TZOFFSETTO:${offset}`,
    `RRULE:${rule}`,
    `END:${kind}`,
  ];
  const zones = [
    'BEGIN:VTIMEZONE',
    'TZID:W. Europe Standard Time',
    ...observance('STANDARD', '+0100', 'FREQ=YEARLY;BYDAY=-1SU;BYMONTH=10'),
    ...observance('DAYLIGHT', '+0200', 'FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3'),
    'END:VTIMEZONE',
    'BEGIN:VTIMEZONE',
    'TZID:Endless',
    ...observance('STANDARD', '-0330', 'FREQ=SECONDLY'),
    'END:VTIMEZONE',
  ];

  test.each([
    [':20270706T140000Z', '2027-07-06T14:00:00.000Z', undefined],
    [';TZID="W. Europe Standard Time":20270706T140000', '2027-07-06T12:00:00.000Z', 120],
    [';TZID=W. Europe Standard Time:20270106T140000', '2027-01-06T13:00:00.000Z', 60],
    [';TZID=Asia/Kolkata:20270706T140000', '2027-07-06T08:30:00.000Z', 330],
    [';TZID=Endless:20270706T140000', '2027-07-06T17:30:00.000Z', -210],
    [';TZID=Nowhere:20270706T140000', '2027-07-06T14:00:00.000', undefined],
    [':20270706T140000', '2027-07-06T14:00:00.000', undefined],
  ])('that starts%s starts at %s', (written, value, offset) => {
    const { Start } = eventFields([`DTSTART${written}`], { zones });
    expect([Start.value, Start.zone?.offset]).toEqual([value, offset]);
  });

  test.each([
    [['DTSTART;VALUE=DATE:20270501', 'DTEND;VALUE=DATE:20270502'], '2027-05-01'],
    [['DTSTART:20270501', 'DURATION:P3D'], '2027-05-03'],
  ])('of whole days ends on its last: %s', (lines, lastDay) => {
    const { Start, End } = eventFields(lines);
    expect([Start.day, End.day]).toEqual(['2027-05-01', lastDay]);
  });

  test.each([
    ['FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR;COUNT=10', 'Every 2 weeks on Monday, Friday, 10 times'],
    ['FREQ=MONTHLY;BYDAY=-1FR;UNTIL=20271231', 'Every month on the last Friday, until 2027-12-31'],
    ['FREQ=MONTHLY;BYDAY=TU;BYSETPOS=2', 'Every month on the second Tuesday'],
  ])('repeats by %s', (rule, words) => {
    expect(eventFields([`RRULE:${rule}`]).Repeats.value).toBe(words);
  });

  test.each([
    ['invitation', REVIEW],
    ['cancellation', buildCalendar(['SUMMARY:A'], { method: 'CANCEL' })],
    ['declined', buildCalendar(['ATTENDEE;PARTSTAT=DECLINED:mailto:a@example.com'], { method: 'REPLY' })],
    ['appointment', buildCalendar(['SUMMARY:A'], { method: 'PUBLISH' })],
    ['task', buildCalendar(['DUE;VALUE=DATE:20270310'], { entry: 'VTODO' })],
  ])('is a card of the kind %s, in lists too', (kind, text) => {
    expect([readCards(text).map((card) => card.kind), kindOfCardFile(text)]).toEqual([[kind], kind]);
  });

  test('with a bad line, bare line feeds and no end gives the same card', () => {
    const damaged = REVIEW.replace('UID', 'stray words\r\nUID').replaceAll('\r', '').split('END:VEVENT')[0];
    expect(readCards(damaged)).toEqual(readCards(REVIEW));
  });

  test('never fails to be read, however it is damaged', () => {
    const whole = buildCalendar(
      ['DTSTART;TZID=Endless:20270706T140000', 'DURATION:PT1H', 'RRULE:FREQ=DAILY;BYDAY=MO'],
      { zones },
    );
    fc.assert(
      fc.property(fc.nat(whole.length), fc.nat(8), fc.string(), (at, lost, added) =>
        Array.isArray(readCards(whole.slice(0, at) + added + whole.slice(at + lost))),
      ),
      { numRuns: 1000 },
    );
  });
});

test.each([
  [
    '2.1',
    'N;CHARSET=Windows-1252;ENCODING=QUOTED-PRINTABLE:Caf=E9;Front',
    'TEL;CELL;VOICE:555 0100',
    'ADR;WORK;ENCODING=QUOTED-PRINTABLE:;;1 High St=0D=0A=\r\nFloor 2;Leeds',
    'BDAY:20000101',
  ],
  [
    '3.0',
    'FN:Front Café',
    'item1.TEL;type=CELL;type=pref:555 0100',
    'ADR;TYPE=WORK:;;1 High St\\nFloor 2;Le\r\n eds',
    'BDAY:2000-01-01T00:00:00Z',
  ],
  [
    '4.0',
    'FN:Front Café',
    'TEL;VALUE=uri;TYPE="voice,cell":tel:555 0100',
    'ADR;TYPE=work:;;1 High St\\nFloor 2;Leeds',
    'BDAY:20000101',
  ],
])('a contact of vCard %s gives the same card', (version, ...lines) => {
  const [card] = readCards(['BEGIN:VCARD', `VERSION:${version}`, ...lines, 'END:VCARD'].join('\r\n'));
  expect(card).toMatchObject({
    kind: 'contact',
    title: 'Front Café',
    fields: [
      { label: 'Mobile phone', value: '555 0100' },
      { label: 'Business address', value: '1 High St\nFloor 2\nLeeds' },
      { label: 'Birthday', day: '2000-01-01' },
    ],
  });
});
