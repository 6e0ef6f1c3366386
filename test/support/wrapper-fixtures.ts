import { crc16 } from '../../electron/engine/formats/wrappers/signs.ts';

export const hex = (digits) => Buffer.from(digits, 'hex');
export const pkcs7Type = (number) => hex(`06092a864886f70d01070${number}`);

export function definite(tag, ...children) {
  const header = Buffer.from([tag, 0x84, 0, 0, 0, 0]);
  header.writeUInt32BE(Buffer.concat(children).length, 2);
  return Buffer.concat([header, ...children]);
}

export const indefinite = (tag, ...children) => Buffer.concat([Buffer.from([tag, 0x80]), ...children, hex('0000')]);

/** Signed data around these pieces of content. No pieces make a detached signature. */
export function signedData(pieces, wrap = definite) {
  const strings = pieces.map((piece) => definite(0x04, Buffer.from(piece)));
  const content = strings.length === 0 ? [] : [wrap(0xa0, strings.length === 1 ? strings[0] : wrap(0x24, ...strings))];
  const digests = wrap(0x31, wrap(0x30, hex('0609608648016503040201')));
  const body = wrap(0x30, hex('020101'), digests, wrap(0x30, pkcs7Type(1), ...content), hex('3100'));
  return wrap(0x30, pkcs7Type(2), wrap(0xa0, body));
}

export const base64Lines = (bytes) => Buffer.from(bytes.toString('base64').replace(/.{1,64}/g, '$&\r\n'));
export const pem = (bytes, label = 'PKCS7') =>
  Buffer.from(`-----BEGIN ${label}-----\r\n${base64Lines(bytes)}-----END ${label}-----\r\n`);

const NOTHING = Buffer.alloc(0);
const TYPE_AND_CREATOR = Buffer.from('PDF CARO');
const big32 = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer).swap32();
const withCrc = (bytes) => Buffer.concat([bytes, big32(crc16(bytes)).subarray(2)]);
const counted = (name) => Buffer.concat([Buffer.of(Buffer.from(name).length), Buffer.from(name)]);

/** AppleSingle, or without `data` the header file of AppleDouble. */
export function appleFile(name, data?: Buffer, resources = NOTHING): Buffer {
  const entries: [number, Buffer][] = [
    [3, Buffer.from(name)],
    [2, resources],
  ];
  if (data) entries.push([1, data]);
  let offset = 26 + entries.length * 12;
  const rows = entries.map(([id, { length }]) => {
    offset += length;
    return big32(id, offset - length, length);
  });
  const header = Buffer.concat([big32(data ? 0x51600 : 0x51607, 0x20000), Buffer.alloc(17), Buffer.of(entries.length)]);
  return Buffer.concat([header, ...rows, ...entries.map(([, bytes]) => bytes)]);
}

export function macBinary(name, data: Buffer, resources = NOTHING, version = 2): Buffer {
  const header = Buffer.alloc(124);
  counted(name).copy(header, 1);
  TYPE_AND_CREATOR.copy(header, 65);
  big32(data.length, resources.length).copy(header, 83);
  if (version > 1) header.fill(129, 122);
  const padded = (bytes) => Buffer.concat([bytes], Math.ceil(bytes.length / 128) * 128);
  return Buffer.concat([version > 1 ? withCrc(header) : header, data, resources].map(padded));
}

/** `tamper` may spoil the header before it gets its checksum. */
export function binHex(name, data: Buffer, resources = NOTHING, tamper = (header: Buffer) => header): Buffer {
  const lengths = big32(data.length, resources.length);
  const header = Buffer.concat([counted(name), Buffer.of(0), TYPE_AND_CREATOR, Buffer.of(0, 0), lengths]);
  const packed = Buffer.concat([tamper(header), data, resources].map(withCrc))
    .toString('latin1')
    .replace(/(.)\1{0,254}/gs, (run, byte) => {
      const first = byte === '\x90' ? '\x90\0' : byte;
      return run.length > 2 ? `${first}\x90${String.fromCharCode(run.length)}` : first.repeat(run.length);
    });
  const base64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
  const alphabet = '!"#$%&\'()*+,-012345689@ABCDEFGHIJKLMNPQRSTUVXYZ[`abcdefhijklmpqr';
  const digits = Buffer.from(packed, 'latin1')
    .toString('base64')
    .replace(/./g, (digit) => alphabet[base64.indexOf(digit)] ?? '');
  return Buffer.from(`(This file must be converted with BinHex 4.0)\r\n${`:${digits}:`.replace(/.{1,64}/g, '$&\r\n')}`);
}
