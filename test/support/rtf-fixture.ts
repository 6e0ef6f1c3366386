import { words16, words32 } from './msg-fixture.ts';

const HEADER = String.raw`\rtf1\ansi\ansicpg1252\deff0{\fonttbl{\f0\fswiss\fcharset0{\*\panose 020f}Calibri;}
{\f1\fnil\fcharset2 Symbol;}{\f2\fnil\fcharset2 Wingdings;}{\f3\froman\fcharset204 Times New Roman Cyr;}}
{\colortbl;\red192\green0\blue0;\red255\green255\blue0;\red0\green0\blue0;\red255\green255\blue255;}{\stylesheet{\s1\b Heading;}}`;

export function buildRtf(body: string): string {
  return `{${HEADER}${body}}`;
}

/** With a line break now and then, as Word writes it. */
export function pict(kind: string, bytes: Buffer): string {
  return `{\\pict{\\*\\picprop{\\sp{\\sn fFlipH}{\\sv 0}}}\\${kind}\\picwgoal600\\pichgoal300{\\*\\blipuid 00ff}\r\n${bytes.toString('hex').replace(/.{15}/g, '$&\r\n')}}`;
}

/** A device-independent bitmap of 8 by 8 pixels, in two colours from a palette. */
export const DIB = Buffer.concat([
  words32(40, 8, 8),
  words16(1, 1),
  words32(0, 32, 0, 0, 0, 0, 0x3366cc, 0xffcc00),
  Buffer.alloc(32, Buffer.from([0xf0, 0, 0, 0, 0x0f, 0, 0, 0])),
]);
export const BMP = Buffer.concat([Buffer.from('BM'), words32(14 + DIB.length, 0, 14 + 48), DIB]);

/** Metafiles that only draw that bitmap. */
export const WMF = Buffer.concat([
  words16(1, 9, 0x300, 0, 0, 0, 0, 0, 0),
  words32((28 + DIB.length) / 2),
  words16(0xf43),
  Buffer.alloc(22),
  DIB,
  words16(3, 0, 0),
]);
export const EMF = Buffer.concat([
  words32(1, 44, 0, 0, 0, 0, 0, 0, 0, 0),
  Buffer.from(' EMF'),
  words32(81, 80 + DIB.length, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 80, 48, 128, 32, 0, 0, 0, 0),
  DIB,
]);

export const FORMATTED = buildRtf(String.raw`\fs22\pard\qc\b\fs32 Damage report\b0\fs22\par
\pard Two {\b crates} were {\i\cf1 dented}, one {\highlight2 badly}{\super\chftn}{\footnote\pard\plain{\super\chftn} Left side.}.\par
{\listtext\f1\'b7\tab}\pard\fi-360\li720\ls1 Photograph\par{\listtext\f1\'b7\tab}Claim\par
\pard{\field{\*\fldinst{HYPERLINK "https://example.com/claims"}}{\fldrslt{\ul\cf1 Claim form}}}\par
\trowd\clbrdrb\brdrs\brdrw10\clcbpat1\cellx4000\pard\intbl{\b\cf4 Goods}\cell\row
\trowd\cellx2000\cellx4000\pard\intbl{\cf4 Tiles}\cell\qr 12\cell\row
\pard{\*\shppict${pict('dibitmap0', DIB)}}{\nonshppict${pict('wmetafile8', WMF)}}\par`);
