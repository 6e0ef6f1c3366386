import { PASSWORD, saltedBlob } from './blob-fixture.ts';
import { buildPdf } from './document-fixtures.ts';
import { buildEml } from './eml-fixture.ts';
import { buildMsg } from './msg-fixture.ts';

export const SAMPLE_PASSWORD = PASSWORD;

const SALES = 'Sales <sales@example.com>';
const PURCHASING = 'Purchasing <purchasing@example.org>';

export const OFFER = buildPdf(
  'Offer for March\n12 standing desks at 410.00 each\n12 office chairs at 185.00 each\nDelivery and assembly are included.\nTotal: 7,140.00\nThis offer holds until 31 March.',
);
export const REPORT = buildPdf(
  'Quarterly report\nOrders rose by 8 per cent, and returns fell for the third quarter in a row.',
);

/** The files of test/samples, by name. */
export function buildSamples() {
  const priceList = {
    subject: 'FW: Price list',
    from: 'Warehouse <warehouse@example.com>',
    to: SALES,
    date: '2026-02-23T14:05:00Z',
    text: 'The prices for spring are attached.',
    attachments: [{ name: 'prices.csv', bytes: 'Article,Price\r\nStanding desk,410.00\r\nOffice chair,185.00\r\n' }],
  };
  const greeting = 'Good morning,';
  const body = 'Our offer for the desks and chairs is attached, with the price list that it is based on.';
  return {
    'Offer for March.msg': buildMsg({
      subject: 'Offer for March',
      from: SALES,
      to: PURCHASING,
      date: '2026-02-24T09:30:00Z',
      messageId: '<offer-march@example.com>',
      text: `${greeting}\r\n\r\n${body}\r\n\r\nKind regards\r\nSales`,
      html: `<p>${greeting}</p><p>${body}</p><p>Kind regards<br><b>Sales</b></p>`,
      attachments: [
        { name: 'offer.pdf', bytes: OFFER },
        { name: 'FW: Price list', message: priceList },
      ],
    }),
    'Minutes.eml': buildEml({
      subject: 'Minutes of the planning meeting',
      from: 'Front desk <desk@example.org>',
      to: PURCHASING,
      date: '2026-03-02T16:10:00Z',
      messageId: '<minutes@example.org>',
      text: 'The minutes of this morning’s meeting are attached.',
      attachments: [
        { name: 'minutes.txt', bytes: 'Agreed: order the desks in March, and move to the second floor in May.\r\n' },
      ],
    }),
    'report.pdf.enc': saltedBlob(REPORT, ['-aes-256-cbc', '-pbkdf2']),
  };
}
