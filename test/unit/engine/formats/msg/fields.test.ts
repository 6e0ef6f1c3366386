import fc from 'fast-check';
import { expect, test } from 'vitest';
import { integerProperty, textProperty, timeProperty } from '../../../../../electron/engine/formats/mapi/item.ts';
import { MULTIPLE, PROPERTY_SET, TYPE } from '../../../../../electron/engine/formats/mapi/tags.ts';
import { categories, readItem } from '../../../../support/mapi-reading.ts';
import { binaryProperty, buildMsg, words16, words32 } from '../../../../support/msg-fixture.ts';

const named = (set, key) => ({ set: PROPERTY_SET[set], key });
const minutesSince1601 = (date) => (Date.parse(date) - Date.UTC(1601, 0)) / 60_000;
/** What is left out of `rest`, the lists of dates and the range, is zeros. */
const pattern = (frequency, type, period, ...rest) =>
  Buffer.concat([
    words16(0x3004, 0x3004, frequency, type, 0),
    words32(0, period, 0, ...rest),
    Buffer.alloc(rest.length < 6 ? 20 : 0),
  ]);
const repeats = async (bytes) =>
  (await messageOf('IPM.Task', [binaryProperty(named('task', 0x8116), bytes)])).fields.find(
    ({ label }) => label === 'Repeats',
  )?.value ?? '';
const oneOff = (name, address) =>
  Buffer.concat([Buffer.alloc(22), words16(0x8000), Buffer.from(`${name}\0SMTP\0${address}\0`, 'utf16le')]);
const messageOf = async (messageClass, properties) => (await readItem(buildMsg({ messageClass, properties }))).message;

const ITEMS = [
  [
    'IPM.Appointment',
    {
      Type: 'Appointment',
      Start: '2026-03-02T09:00:00.000Z',
      Location: 'Room 2',
      Repeats: 'Every day',
      'All day': 'Yes',
    },
    [
      timeProperty(named('appointment', 0x820d), Date.UTC(2026, 2, 2, 9)),
      textProperty(named('appointment', 0x8208), 'Room 2'),
      binaryProperty(
        named('appointment', 0x8216),
        Buffer.concat([pattern(0x200a, 0, 1440, 0x2023, 0), words32(0x3006, 0x3009, 540, 600), Buffer.alloc(10)]),
      ),
      { id: named('appointment', 0x8215), type: TYPE.boolean, value: Buffer.of(1, 0) },
    ],
  ],
  [
    'IPM.Contact.Supplier',
    { Type: 'Contact', Company: 'Example Ltd', 'Mobile phone': '555 0100', Email: 'sales@example.com', Rating: '4' },
    [
      textProperty(0x3a16, 'Example Ltd'),
      textProperty(0x3a1c, '555 0100'),
      textProperty(named('address', 0x8083), 'sales@example.com'),
      integerProperty(named('publicStrings', 'Rating'), 4),
    ],
  ],
  [
    'IPM.Task',
    { Type: 'Task', Due: '2026-04-01T00:00:00.000Z', Status: 'In progress', Progress: '25%', Categories: 'Red, Blue' },
    [
      timeProperty(named('task', 0x8105), Date.UTC(2026, 3)),
      integerProperty(named('task', 0x8101), 1),
      { id: named('task', 0x8102), type: TYPE.double, value: Buffer.from(Float64Array.of(0.25).buffer) },
      categories('Red', 'Blue'),
    ],
  ],
  [
    'IPM.DistList',
    { Type: 'Contact group', Members: 'A <a@example.com>\nB <b@example.com>' },
    [
      {
        id: named('address', 0x8054),
        type: TYPE.binary | MULTIPLE,
        value: [oneOff('A', 'a@example.com'), oneOff('B', 'b@example.com')],
      },
    ],
  ],
  ['IPM.StickyNote', { Type: 'Note', Colour: 'Green' }, [integerProperty(named('note', 0x8b00), 1)]],
  [
    'IPM.Note.Order',
    { Type: 'IPM.Note.Order', Article: 'Paper', Buyer: 'Accounts' },
    [
      textProperty(named('publicStrings', 'Article'), 'Paper'),
      textProperty(named('publicStrings', 'Buyer'), 'Accounts'),
    ],
  ],
];

test.each(ITEMS)('%s shows its facts', async (messageClass, expected, properties) => {
  const { fields } = await messageOf(messageClass, properties);
  expect(Object.fromEntries(fields.map(({ label, value }) => [label, value]))).toEqual(expected);
});

test.each(ITEMS)(
  '%s is the same message when saved again with other ids and times',
  async (messageClass, _, properties) => {
    const saving = [
      timeProperty(0x3007, Date.UTC(2026, 5)),
      timeProperty(0x3008, Date.UTC(2026, 5)),
      binaryProperty(0x300b, 'key'),
    ];
    const again = await messageOf(messageClass, [...saving, ...properties.toReversed()]);
    expect(again).toEqual(await messageOf(messageClass, properties));
  },
);

test.each([
  ['Every 3 days, 10 times', pattern(0x200a, 0, 3 * 1440, 0x2022, 10)],
  ['Every month on day 12', pattern(0x200c, 2, 1, 12, 0x2023, 0)],
  ['Every year on the last Friday, once', pattern(0x200d, 3, 12, 0x20, 5, 0x2022, 1)],
  [
    'Every 2 weeks on Monday, Friday, until 2026-06-30, except 2026-04-03',
    pattern(0x200b, 1, 2, 0x22, 0x2021, 0, 0, 1, minutesSince1601('2026-04-03'), 0, 0, minutesSince1601('2026-06-30')),
  ],
])('a recurrence reads "%s"', async (sentence, bytes) => {
  expect(await repeats(bytes)).toBe(sentence);
});

test.each([[[1e9]], [[0, 1e9]]])('no memory is taken for dates that a recurrence only counts: %j', async (counts) => {
  const bytes = pattern(0x200a, 0, 1440, 0x2023, 0, 0, ...counts, 0, 0, 0);
  const before = process.memoryUsage().arrayBuffers;
  expect(await repeats(bytes)).toBe('');
  expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(1e8);
});

test.each([0x825e, 0x8216])('a structure of id %i that is stored as text costs no other fact', async (key) => {
  const properties = [textProperty(named('appointment', key), 'Tokyo'), categories('Red')];
  expect((await messageOf('IPM.Appointment', properties)).fields).toContainEqual({ label: 'Categories', value: 'Red' });
});

test('a damaged recurrence gives a short sentence or none', async () => {
  const rest = fc.array(fc.oneof(fc.constantFrom(0x2021, 0x2022), fc.integer()), { maxLength: 12 });
  await fc.assert(
    fc.asyncProperty(
      fc.nat(4),
      rest,
      async (type, words) => (await repeats(pattern(0x200b, type, 1, ...words))).length < 400,
    ),
  );
});

test('an appointment that does not describe its time zone has the name of its definition', async () => {
  const name = 'Tokyo Standard Time';
  const definition = Buffer.concat([
    Buffer.of(2, 1),
    words16(6 + 2 * name.length, 2, name.length),
    Buffer.from(name, 'utf16le'),
    words16(0),
  ]);
  const { fields } = await messageOf('IPM.Appointment', [binaryProperty(named('appointment', 0x825e), definition)]);
  expect(fields).toContainEqual({ label: 'Time zone', value: name, isDerived: true });
});

test('a time zone that is cut short costs no other fact', async () => {
  const properties = [
    binaryProperty(named('appointment', 0x825e), Buffer.concat([Buffer.of(2, 1), words16(44, 2, 19)])),
    textProperty(named('appointment', 0x8208), 'Room 2'),
  ];
  expect((await messageOf('IPM.Appointment', properties)).fields).toContainEqual({
    label: 'Location',
    value: 'Room 2',
  });
});
