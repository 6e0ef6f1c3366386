// Sound inputs with something of everything, and the words that steer each text format.

import { streamOf } from '../../electron/engine/formats/compound-file/structures.ts';
import { integerProperty, textProperty, timeProperty } from '../../electron/engine/formats/mapi/item.ts';
import { ID, MULTIPLE, PROPERTY_SET, TYPE } from '../../electron/engine/formats/mapi/tags.ts';
import { attachmentPart, buildEml, buildMbox, multipart } from '../support/eml-fixture.ts';
import { binaryProperty, type MsgSpec, words16, words32 } from '../support/msg-fixture.ts';
import { attribute, tnefStream } from '../support/tnef-fixture.ts';
import { binHex, signedData } from '../support/wrapper-fixtures.ts';

export const latin1 = (text: string): Buffer => Buffer.from(text, 'latin1');
export const PDF = Buffer.concat([
  latin1('%PDF-1.4\n'),
  Buffer.from(Array.from({ length: 90 }, (_, index) => index * 37)),
  Buffer.alloc(40),
]);

const HEADER = [
  'Received: from a.example.com by b.example.org; Mon, 2 Mar 2026 09:30:00 +0100 (CET)',
  'From: =?iso-8859-1?Q?B=FCro?= <office@example.com>, "Sales, North" <sales@example.com>',
  'Sender: desk@example.com',
  'To: Team: a@example.com, (comment) b@example.com;',
  'Subject: =?utf-8?B?w4Q=?= =?iso-2022-jp?B?GyRCOCtAURsoQg==?= M\xe4rz',
  'Date: Mon, 2 Mar 2026 09:30:00 +0100',
  'MIME-Version: 1.0\r\n',
].join('\r\n');

export const MIME_ENTITY = multipart(
  'mixed',
  [
    multipart(
      'alternative',
      [
        'Content-Type: text/plain; charset=windows-1252; format=flowed\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\nCaf=E9 =\r\nand \r\ntea',
        'Content-Type: text/html\r\n\r\n<meta charset=gbk><p>Hello &#x20ac;<img src="cid:logo"></p><pre>\xb1\xa8</pre>',
      ],
      'inner',
    ),
    attachmentPart({ name: 'logo.gif', bytes: 'GIF89a', contentId: 'logo' }),
    "Content-Type: application/pdf;\r\n name*0*=utf-8''M%C3;\r\n name*1*=%A4rz.pdf\r\n\r\n%PDF-1.4",
    `Content-Type: message/rfc822\r\n\r\n${buildEml()}`,
    'Content-Type: message/external-body; access-type=URL; URL="https://example.com/a.pdf"\r\n\r\n',
    `Content-Type: text/plain\r\n\r\nPasted:\nbegin 644 a.txt\n#04)#\n\`\nend\n${binHex('b.pdf', PDF)}`,
  ],
  'outer',
);
export const EML = latin1(HEADER + MIME_ENTITY);
export const EMLX = latin1(`${EML.length}\n${EML.toString('latin1')}<?xml version="1.0"?><plist></plist>\n`);

const SEPARATOR = 'From sales@example.com Mon Mar  2 09:30:00 2026\n';
export const MBOX = Buffer.concat([
  buildMbox([latin1('X-Gmail-Labels: Opened,"Clients/Acme"\nSubject: One\n\nFrom me\n'), EML]),
  latin1(`${SEPARATOR}Content-Length: 7\nX-Folder: \\Sent\n\nSecond\n\n`),
  latin1(`From 81234\n${HEADER}${multipart('mixed', [`\r\n${SEPARATOR}Subject: Inside\n`], 'open')}\n`),
]);

export const MIME_WORDS = [
  ...[
    '\r\n',
    '\n',
    '\r',
    '\r\n\r\n',
    ' ',
    '\t',
    '"',
    '\\',
    ';',
    ',',
    ':',
    '(',
    ')',
    '<',
    '>',
    '@',
    '=',
    '%',
    '*',
    '\0',
  ],
  ...['--outer\r\n', '--outer--\r\n', '--inner\r\n', '--', '=?utf-8?B?', '=?utf-7?Q?+', '?=', '\x1b$B', '\xef\xbb\xbf'],
  ...['multipart/*; boundary=outer', 'multipart/digest', 'message/rfc822', 'application/pkcs7-mime', 'text/html'].map(
    (type) => `Content-Type: ${type}\r\n`,
  ),
  ...['base64', 'quoted-printable', 'x-uuencode', 'binhex'].map((name) => `Content-Transfer-Encoding: ${name}\r\n`),
  ...['utf-16', 'utf-32', 'utf-7', 'iso-2022-kr', 'constructor', '__proto__'].map((name) => `; charset=${name};`),
  ...['Content-Type: multipart/mixed; boundary=x\r\n\r\n--x\r\n', '; filename="../a.p7m"', "; name*9*=''%"],
  ...['X-Mozilla-External-Attachment-URL: http://', 'Date: 31 Dec 9998 24:00 -9999\r\n', 'Content-Length: 99\n'],
  ...[SEPARATOR, 'From - \n', '>From ', 'begin 644 a\nM', '\nend\n', '\n(This file must be converted with BinHex\n:'],
  ...['<script>', '<a ', '&#1114112;', 'src=', 'url('],
];

const PNG_HEX = '89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489';
export const RTF_BODIES = [
  String.raw`{\rtf1\ansi\ansicpg1252\fromhtml1\deff0{\fonttbl{\f0\fswiss\fcharset0 Arial;}{\f1\fcharset134 SimSun;}}
{\*\htmltag19 <html>}\htmlrtf {\b hidden}\htmlrtf0 Caf\'e9 \uc1\u8364?{\f1 \'b1\'a8}\par
{\*\mhtmltag84 <img src="a">}{\*\htmltag84 <img src="cid:a">}\{\}\tab{\*\htmltag27 </html>}}`,
  String.raw`{\rtf1\ansi\ansicpg932\deff0{\fonttbl{\f0\fcharset128 MS Gothic;}}{\colortbl;\red255\green0\blue0;}
\pard\qc\li720\cf1\fs24\b Bold\b0\par{\listtext 1.\tab}\ls1\ilvl0 One\par \'8c\'a9\u-10179?\u-8704?
{\field{\*\fldinst HYPERLINK "https://example.com"}{\fldrslt Link}}\objattph\'20
\trowd\cellx100\clmgf\cellx200\intbl A\cell B\cell\row{\shp{\*\shpinst{\shptxt Box}}}
{\*\shppict{\pict\pngblip\picw1\pich1\picwgoal15 ${PNG_HEX}}}{\pict\dibitmap0\bin4 abcd}{\pict\wmetafile8 0100090000}}`,
].map(latin1);

export const RTF_WORDS = String.raw`{ } \ \' \* {\* \u \u-1 \u99999999999 \uc99999 \uc-1 \bin99999999 \bin-1 \f9
  \ansicpg0 \ansicpg1200 \fcharset255 \cpg65001 \par \cell \row \trowd \intbl \nestcell \itap99999 \cellx-1 \ilvl999999
  \fs99999999 \cf999 \htmlrtf \fromhtml1 \fromtext {\fonttbl {\colortbl {\pict\jpegblip {\pict\emfblip {\pict\dibitmap0
  {\object {\field {\upr \picw99999999 \b \v - 9 ffd8ffe0`.split(/\s+/);

/** Uncompressed, or with every byte as a literal, where a changed flag makes a reference. */
export function compressedRtf(rtf: Buffer, method: 'MELA' | 'LZFu'): Buffer {
  const body = method === 'MELA' ? rtf : latin1(rtf.toString('latin1').replace(/.{1,8}/gs, '\0$&'));
  return Buffer.concat([words32(body.length + 12, rtf.length), latin1(method), words32(0), body]);
}

const named = (set: keyof typeof PROPERTY_SET, key: number | string) => ({ set: PROPERTY_SET[set], key });
/** Weekly on Mondays, ten times, less one (MS-OXOCAL). */
const RECURRENCE = Buffer.concat([
  words16(0x3004, 0x3004, 0x200b, 1, 0),
  words32(0, 1, 0, 2, 0x2022, 10, 0, 1, 223_600_000, 0, 223_600_000, 223_700_000, 0x3006, 0x3009, 540, 600),
  Buffer.alloc(10),
]);
const PACKAGE = Buffer.concat([
  words32(99),
  latin1('\x02\0a.txt\0C:\\a.txt\0\0\0\x03\0'),
  words32(1),
  Buffer.of(0),
  words32(3),
  latin1('abc'),
]);

const APPOINTMENT: MsgSpec = {
  messageClass: 'IPM.Appointment',
  subject: 'Review',
  properties: [
    timeProperty(named('appointment', 0x820d), Date.UTC(2026, 2, 2)),
    integerProperty(named('appointment', 0x8205), 2),
    binaryProperty(named('appointment', 0x8216), RECURRENCE),
    textProperty(named('publicStrings', 'Project'), 'Acme'),
    { id: named('publicStrings', 'Keywords'), type: TYPE.unicode | MULTIPLE, value: [latin1('R\0'), latin1('B\0')] },
  ],
};

export const ITEM: MsgSpec = {
  subject: 'Offer',
  from: 'Sales <sales@example.com>',
  to: 'Accounts <accounts@example.com>',
  date: '2026-03-02T09:00:00Z',
  properties: [
    binaryProperty(ID.compressedRtf, compressedRtf(RTF_BODIES[0], 'LZFu')),
    textProperty(ID.transportHeaders, HEADER),
    { id: ID.representedName, type: TYPE.ansi, value: latin1('B\xfcro') },
  ],
  attachments: [
    { name: 'offer.pdf', bytes: Buffer.concat([PDF], 4200) },
    { name: 'offer.pdf.p7m', bytes: signedData([PDF]) },
    { message: APPOINTMENT },
    { oleObject: { streams: new Map([['\u0001Ole10Native', streamOf(PACKAGE)]]), storages: new Map() } },
    { properties: [integerProperty(ID.attachMethod, 7), textProperty(ID.attachLongPath, 'https://example.com/a')] },
  ],
};
export const ITEMS: MsgSpec[] = [
  ITEM,
  APPOINTMENT,
  { messageClass: 'IPM.Task', properties: [binaryProperty(named('task', 0x8116), RECURRENCE.subarray(0, 58))] },
  { messageClass: 'IPM.DistList', html: '<p>Members</p>' },
  { messageClass: 'IPM.Note.SMIME', attachments: [{ name: 'smime.p7m', bytes: signedData([latin1(MIME_ENTITY)]) }] },
];

/** As Outlook wrote it before MAPI. */
export const LEGACY_TNEF = tnefStream(
  attribute('codePage', words32(1252, 0)),
  attribute('messageClass', 'IPM.Microsoft Mail.Note\0'),
  attribute('from', Buffer.concat([words16(4, 0, 6, 23), latin1('Sales\0SMTP:sales@example.com\0')])),
  attribute('subject', 'Offer\0'),
  attribute('sent', words16(2026, 3, 2, 9, 30, 0, 1)),
  attribute('body', 'Text\0'),
  attribute('attachmentStart'),
  attribute('attachmentTitle', 'A.PDF\0'),
  attribute('attachmentData', PDF),
);
