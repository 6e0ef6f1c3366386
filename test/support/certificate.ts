import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const size = body.length;
  const length = size < 128 ? [size] : size < 256 ? [0x81, size] : [0x82, size >> 8, size & 255];
  return Buffer.concat([Buffer.from([tag, ...length]), body]);
}

const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(6, Buffer.from(hex, 'hex'));
const [ECDSA_WITH_SHA256, COMMON_NAME, ALTERNATIVE_NAMES] = ['2a8648ce3d040302', '550403', '551d11'].map(oid);

/** A new key, and a certificate that it signs for an IPv4 address. Node reads certificates, but cannot make one. */
export function selfSigned(address = [127, 0, 0, 1]) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const name = sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, 'Test office'))));
  const contents = sequence(
    der(0xa0, der(2, [2])),
    der(2, [1]),
    sequence(ECDSA_WITH_SHA256),
    name,
    sequence(der(0x17, '200101000000Z'), der(0x18, '99991231235959Z')),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(sequence(ALTERNATIVE_NAMES, der(4, sequence(der(0x87, address)))))),
  );
  const signed = sequence(contents, sequence(ECDSA_WITH_SHA256), der(3, [0], sign('sha256', contents, privateKey)));
  return { key: privateKey.export({ type: 'pkcs8', format: 'pem' }), cert: new X509Certificate(signed).toString() };
}
