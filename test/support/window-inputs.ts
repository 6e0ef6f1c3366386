import { truncateSync } from 'node:fs';
import type { Intray } from './app.ts';
import { saltedBlob } from './blob-fixture.ts';
import { OFFER_PDF } from './document-fixtures.ts';
import { buildEml } from './eml-fixture.ts';
import { buildMsg } from './msg-fixture.ts';
import { pngOf } from './scan-fixtures.ts';

export const OFFER = buildMsg({
  subject: 'Offer for March',
  from: 'Sales <sales@example.com>',
  to: 'Office <office@example.com>',
  date: '2025-03-02T09:30:00Z',
  text: 'Our quotation is attached. See https://example.com/terms.',
  attachments: [{ name: 'offer.pdf', bytes: OFFER_PDF }],
});

export const INVOICE = buildEml({
  subject: 'Invoice from the café',
  from: 'Accounts <accounts@example.com>',
  date: '2024-06-10T12:00:00Z',
  text: 'Payment is due within thirty days.',
  attachments: [{ name: 'amounts.csv', mediaType: 'text/csv', bytes: 'item,price\r\nespresso,3\r\n' }],
});

/** A black picture. */
export function buildPng(width: number, height: number) {
  return pngOf({ width, height, pixels: new Uint8Array(width * height) });
}

/** What `openssl enc -aes-256-cbc -pbkdf2` writes. */
export function withPassword(plaintext: Buffer | string, password: string, iterations = 10_000) {
  return saltedBlob(Buffer.from(plaintext), ['-aes-256-cbc', '-iter', String(iterations)], {
    pass: `pass:${password}`,
  });
}

/** A sparse file that takes far longer to store than a test takes to interrupt it. */
export function writeHuge(intray: Intray, name: string) {
  const path = intray.write(name, '');
  truncateSync(path, 16e9);
  return path;
}

/** Starts a job that cannot end by itself: a 100 MB stream that stops coming. Returns a function that feeds it. */
export async function startStalledJob({ page }: Intray, name: string) {
  const opened = await page.evaluate((name) => window.intray.request('stream-open', { name, size: 100e6 }), name);
  return () =>
    page.evaluate(
      (stream) => window.intray.request('stream-write', { stream, bytes: new Uint8Array(1 << 20) }),
      opened.value,
    );
}
