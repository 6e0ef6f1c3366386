import { expectAccessible } from '../support/accessible.ts';
import { expect, test } from '../support/app.ts';
import {
  buildAppointment,
  buildCalendar,
  buildReply,
  CONTACT,
  EASTERN,
  INVITATION,
  SIGNED,
  TASK,
  WINMAIL,
} from '../support/card-fixtures.ts';
import { buildEml } from '../support/eml-fixture.ts';

const MEETING_TIMES = {
  'America/Los_Angeles': /Tue, Jul 6, 2027, 6:00\s–\s7:00\sAM PDT \(your time\)/,
  'Europe/London': /Tue, Jul 6, 2027, 2:00\s–\s3:00\sPM GMT\+1 \(your time\)/,
  'Pacific/Auckland': /Wed, Jul 7, 2027, 1:00\s–\s2:00\sAM GMT\+12 \(your time\)/,
};

test('dates without a time are the same in three zones, and meeting times say whose zone they are in', async ({
  intray,
}) => {
  await intray.add({
    'task.msg': TASK,
    'contact.msg': CONTACT,
    'fair.msg': buildAppointment({
      subject: 'Fair',
      start: '2027-04-30T15:00Z',
      end: '2027-05-01T15:00Z',
      isAllDay: true,
    }),
    'call.msg': buildAppointment({
      subject: 'Call',
      start: '2027-07-06T13:00Z',
      end: '2027-07-06T14:00Z',
      zone: EASTERN,
    }),
    'holiday.ics': buildCalendar(['SUMMARY:May Day', 'DTSTART;VALUE=DATE:20270501', 'DTEND;VALUE=DATE:20270502']),
    'desk.vcf': 'BEGIN:VCARD\r\nVERSION:3.0\r\nFN:Help desk\r\nBDAY:2000-01-01\r\nEND:VCARD\r\n',
  });
  const session = await intray.page.context().newCDPSession(intray.page);

  for (const [timezoneId, meetingTime] of Object.entries(MEETING_TIMES)) {
    await session.send('Emulation.setTimezoneOverride', { timezoneId });
    for (const [title, word, fact] of [
      ['File the return', 'Task', 'DueMar 10, 2027'],
      ['Front desk', 'Contact', 'BirthdayJan 1, 2000'],
      ['Fair', 'Appointment', 'Sat, May 1, 2027, all day'],
      ['holiday.ics', 'Appointment', 'Sat, May 1, 2027, all day'],
      ['desk.vcf', 'Contact', 'BirthdayJan 1, 2000'],
      ['Call', 'Appointment', meetingTime],
    ]) {
      await intray.row(title).click();
      await expect(intray.detail.getByRole('heading', { level: 2 })).toHaveText(title);
      await expect(intray.detail.getByRole('group', { name: word })).toContainText(fact);
      await expect(intray.row(title)).toContainText(word);
    }
    await expect(intray.detail).toContainText(/9:00\s–\s10:00\sAM \(organiser's time, Eastern Standard Time\)/);
  }
  await expect(intray.row('File the return').locator('.lucide-list-checks')).toBeVisible();
  await expect(intray.row('desk.vcf').locator('.lucide-contact-round')).toBeVisible();
  await expect(intray.rows.filter({ hasText: /No sender|BEGIN:/ })).toHaveCount(0);
  await expectAccessible(intray, 'main');
});

test('a message shows without its plumbing, and with its conversation', async ({ intray }) => {
  await intray.add({
    'plans.eml': WINMAIL,
    'signed.eml': SIGNED,
    'invitation.eml': INVITATION,
    'circular.eml': buildEml({
      subject: 'Circular',
      to: Array.from({ length: 60 }, (_, index) => `member${index}@example.com`),
    }),
    '1.eml': buildReply(1),
    '2.eml': buildReply(2, ['In-Reply-To: <1@example.com>']),
    '3.eml': buildReply(3, ['References: <1@example.com> <2@example.com>']),
  });
  const { detail, page } = intray;
  const attachments = detail.getByRole('region', { name: 'Attachments' }).locator('strong:visible');

  await intray.row('Plans').click();
  await expect(attachments).toHaveText(['floor.txt', 'roof.txt']);
  await expect(intray.row('Plans').getByTitle('2 attachments')).toBeVisible();
  await expect(page.frameLocator('iframe').getByAltText('Logo')).toHaveJSProperty('naturalWidth', 4);
  await detail.getByTitle('roof.txt').click();
  await expect(intray.button('In Plans')).toBeVisible();

  await intray.row('Signed order').click();
  await expect(attachments).toHaveText(['order.txt']);
  await expect(detail).toContainText('Signed (not checked)');

  await intray.row('Budget review').click();
  await expect(attachments).toHaveText(['agenda.txt']);
  await expect(detail.getByRole('group', { name: 'Invitation' })).toHaveText([
    /12:00\s–\s1:00\sPM UTC.*Europe\/Berlin.*Finance/,
  ]);
  const desktop = await intray.desktop.watch();
  await intray.button('Open in calendar').click();
  await expect.poll(desktop).toEqual([['open', expect.stringMatching(/\.ics$/)]]);
  await expectAccessible(intray, 'main');

  await intray.row('Circular').click();
  await expect(detail).toContainText('member59');
  await expectAccessible(intray, 'main');

  await intray.row('Lease 3').click();
  const conversation = detail.getByRole('region', { name: 'Conversation' }).getByRole('button');
  await expect(conversation).toHaveText([/Lease 1/, /Lease 2/, /Lease 3/]);
  await conversation.first().press('Enter');
  await expect(detail).toContainText('Letter 1');
  await expect(conversation.first()).toBeFocused();
  await expect(conversation.first()).toHaveAttribute('aria-current', 'true');
  await expectAccessible(intray, 'main');
});
