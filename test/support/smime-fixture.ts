import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { base64Part } from './eml-fixture.ts';

/** A new RSA key and its certificate, with which OpenSSL signs and encrypts. Call `remove` when done. */
export class Recipient {
  readonly #folder = mkdtempSync(join(tmpdir(), 'intray-recipient-'));
  readonly key = join(this.#folder, 'key.pem');
  readonly certificate = join(this.#folder, 'certificate.pem');

  constructor() {
    const files = ['-keyout', this.key, '-out', this.certificate];
    openssl(['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-subj', '/CN=Office', ...files]);
  }

  get pem() {
    return readFileSync(this.key);
  }

  /** The password goes in on standard input, where no code page changes it. */
  p12(password: string, ...flags: string[]) {
    const files = ['-inkey', this.key, '-in', this.certificate];
    return openssl(['pkcs12', '-export', ...files, '-passout', 'stdin', ...flags], `${password}\n`);
  }

  /** Bare CMS. */
  encrypt(plain: Buffer | string, ...flags: string[]) {
    const chosen = flags.length > 0 ? flags : ['-aes256'];
    return openssl(['cms', '-encrypt', '-binary', '-outform', 'DER', '-recip', this.certificate, ...chosen], plain);
  }

  /** A MIME entity, unless the flags say otherwise. */
  sign(plain: Buffer | string, ...flags: string[]) {
    return openssl(['cms', '-sign', '-binary', '-signer', this.certificate, '-inkey', this.key, ...flags], plain);
  }

  remove() {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}

export function encryptedEml(enveloped: Buffer, subject = 'Payroll') {
  const header = [
    'From: =?utf-8?Q?B=C3=BCro?= <accounts@example.com>',
    'To: Office <office@example.com>',
    `Subject: ${subject}`,
    'Date: Mon, 02 Mar 2026 09:30:00 +0000',
    'MIME-Version: 1.0',
    'Content-Type: application/pkcs7-mime; smime-type=enveloped-data; name=smime.p7m',
  ];
  return Buffer.from(base64Part(header, enveloped));
}

function openssl(args: string[], input: Buffer | string = '') {
  return execFileSync('openssl', args, { input, stdio: 'pipe' });
}
