import { textProperty, timeProperty } from '../../electron/engine/formats/mapi/item.ts';
import { PROPERTY_SET, TYPE } from '../../electron/engine/formats/mapi/tags.ts';
import { attachmentPart, base64Part, buildEml, multipart } from './eml-fixture.ts';
import { binaryProperty, buildMsg, words16, words32 } from './msg-fixture.ts';
import { buildTnef } from './tnef-fixture.ts';
import { buildPng } from './window-inputs.ts';

export const named = (set, key) => ({ set: PROPERTY_SET[set], key });
export const time = (id, iso) => timeProperty(id, Date.parse(iso));

/** The month, and which of its Sundays, at two. */
const change = ([month, week] = [0, 0]) => words16(0, month, 0, week, 2, 0, 0, 0);

/** A TZDEFINITION of MS-OXOCAL with one rule. `bias` is in minutes west of Greenwich. */
export function outlookZone(name, bias, toStandard?, toDaylight?) {
  const head = [
    Buffer.of(2, 1),
    words16(6 + 2 * name.length, 2, name.length),
    Buffer.from(name, 'utf16le'),
    words16(1),
  ];
  const rule = [Buffer.of(2, 1), words16(0x3e, 2, 2007), Buffer.alloc(14), words32(bias, 0, -60)];
  return Buffer.concat([...head, ...rule, change(toStandard), change(toDaylight)]);
}

export const EASTERN = outlookZone('Eastern Standard Time', 300, [11, 1], [3, 2]);

export function buildAppointment({ start, end, isAllDay = false, zone = undefined, ...spec }) {
  const properties = [
    time(named('appointment', 0x820d), start),
    time(named('appointment', 0x820e), end),
    textProperty(named('appointment', 0x8208), 'Room 2'),
    { id: named('appointment', 0x8215), type: TYPE.boolean, value: Buffer.of(Number(isAllDay), 0) },
    ...(zone ? [binaryProperty(named('appointment', 0x825e), zone)] : []),
  ];
  return buildMsg({ messageClass: 'IPM.Appointment', properties, ...spec });
}

/** Due on 10 March 2027. */
export const TASK = buildMsg({
  messageClass: 'IPM.Task',
  subject: 'File the return',
  properties: [time(named('task', 0x8105), '2027-03-10T00:00Z')],
});

/** Born on 1 January 2000, as Outlook in Japan stores that. */
export const CONTACT = buildMsg({
  messageClass: 'IPM.Contact',
  subject: 'Front desk',
  properties: [textProperty(0x3a1c, '555 0100'), time(0x3a42, '1999-12-31T15:00Z')],
});

export function buildCalendar(lines, { method = '', entry = 'VEVENT', zones = [] } = {}) {
  const body = [...zones, `BEGIN:${entry}`, 'UID:1@example.com', ...lines, `END:${entry}`];
  return ['BEGIN:VCALENDAR', 'VERSION:2.0', ...(method ? [`METHOD:${method}`] : []), ...body, 'END:VCALENDAR', ''].join(
    '\r\n',
  );
}

export const REVIEW = buildCalendar(
  [
    'SUMMARY:Budget review',
    'DTSTART;TZID=Europe/Berlin:20270706T140000',
    'DTEND;TZID=Europe/Berlin:20270706T150000',
    'ORGANIZER;CN=Finance:mailto:finance@example.com',
  ],
  { method: 'REQUEST' },
);

/** A message with this MIME entity as its content, and perhaps more header lines. */
function buildMimeMessage(options, entity, headers = []) {
  const [head] = buildEml(options).toString().split('Content-Type:');
  return Buffer.from(`${head}${headers.map((line) => `${line}\r\n`).join('')}${entity}\r\n`);
}

const plainPart = (text) => base64Part(['Content-Type: text/plain; charset=utf-8'], text);

/** As Google Calendar sends one: beside the body, and again as a file. */
export const INVITATION = buildMimeMessage(
  { subject: 'Invitation: Budget review' },
  multipart('mixed', [
    multipart('alternative', [
      plainPart('Please come.'),
      base64Part(['Content-Type: text/calendar; method=REQUEST'], REVIEW),
    ]),
    attachmentPart({ name: 'invite.ics', mediaType: 'application/ics', bytes: REVIEW }),
    attachmentPart({ name: 'agenda.txt', bytes: 'Costs' }),
  ]),
);

export const SIGNED = buildMimeMessage(
  { subject: 'Signed order' },
  multipart('signed', [
    multipart('mixed', [plainPart('We order.'), attachmentPart({ name: 'order.txt', bytes: 'Ten chairs' })]),
    attachmentPart({ name: 'smime.p7s', mediaType: 'application/pkcs7-signature', bytes: Buffer.of(0x30, 0x80, 1, 2) }),
  ]),
);

/** Message `number` of a conversation, sent on that day of March. */
export function buildReply(number, headers = []) {
  const options = { subject: `Lease ${number}`, messageId: `<${number}@example.com>`, date: Date.UTC(2026, 2, number) };
  return buildMimeMessage(options, plainPart(`Letter ${number}`), headers);
}

export const WINMAIL = buildEml({
  subject: 'Plans',
  text: 'See the plans.',
  attachments: [
    {
      name: 'winmail.dat',
      mediaType: 'application/ms-tnef',
      bytes: buildTnef({
        html: '<p>See the <b>plans</b>.<img alt="Logo" src="cid:logo"></p>',
        attachments: [
          { name: 'floor.txt', bytes: 'Floor' },
          { name: 'roof.txt', bytes: 'Roof' },
          { name: 'logo.png', bytes: buildPng(4, 4), contentId: 'logo' },
        ],
      }),
    },
  ],
});
