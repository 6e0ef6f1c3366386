import { buildEml } from './eml-fixture.ts';

const LOGO = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);

/** A supplier's mail: its invoice, the terms that all suppliers share, and a logo in the signature. */
export function supplierMail(
  number: number,
  invoice: { name: string; bytes: Buffer | string },
  subject = 'Your order',
) {
  return buildEml({
    subject: `${subject} ${number}`,
    from: `Supplier ${number} <billing@s${number}.example.com>`,
    date: Date.UTC(2026, 2, 1 + (number % 28), 12),
    html: '<p>Please see the attached.</p><img src="cid:logo">',
    attachments: [
      invoice,
      { name: 'terms.txt', bytes: 'Payment within thirty days.' },
      { name: 'logo.png', mediaType: 'image/png', contentId: 'logo', bytes: Buffer.concat([LOGO, Buffer.of(number)]) },
    ],
  });
}

/** The same with a bill whose name says nothing, so that only its text tells what it is. */
export const billMail = (number: number) => supplierMail(number, { name: 'bill.csv', bytes: `Invoice,${number}` });
