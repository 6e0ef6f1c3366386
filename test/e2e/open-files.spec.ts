import { CAN_INJECT, faultEnvironment, holdOpen } from '../faults/injector.ts';
import { expect, test } from '../support/app.ts';
import { answer } from '../support/filing-window.ts';
import { INVOICE, OFFER } from '../support/window-inputs.ts';

test.skip(!CAN_INJECT, 'The file is held by a preloaded library.');

test('of the selected items only the one that is open stays, and the rest can be undone', async ({
  unstarted: intray,
}) => {
  const desk = {
    folder: intray.library,
    path: (name) => `${intray.folder}/desk/${name}`,
    write: (name, text) => intray.write(name, text),
  };
  await intray.launch({ env: faultEnvironment(desk, { noLinks: true }) });
  await intray.add({ 'offer.msg': OFFER, 'invoice.eml': INVOICE, 'notes.txt': 'notes' });
  const before = intray.stored();
  const close = holdOpen(desk, intray.pathOf('offer.pdf'));

  await intray.rows.first().click();
  await intray.page.keyboard.press('ControlOrMeta+a');
  await intray.menu('remove');
  await expect(intray.notices).toContainText('offer.pdf is open in another program');
  await expect(intray.notices).toContainText('Moved 2 items to the trash.');
  await expect(intray.titles).toHaveText(['Offer for March']);

  await intray.button('Undo').click();
  await expect(intray.rows).toHaveCount(3);
  expect(intray.stored()).toEqual(before);

  close();
  await intray.page.getByRole('listbox').press('ControlOrMeta+a');
  await expect(intray.detail).toContainText('3 items selected');
  await intray.menu('move');
  await answer(intray, 'Acme');
  await expect(intray.notices).toContainText('Moved 3 items to Acme.');
  const closeAgain = holdOpen(desk, intray.pathOf('notes.txt'));
  await intray.button('Undo').click();
  await expect(intray.notices).toContainText(/Undid that for 2 of 3 items.*notes.txt is open in another program/);
  expect(intray.stored().filter((path) => path.startsWith('Acme/'))).toEqual(['Acme/notes.txt']);
  closeAgain();
  await intray.button('Try again').click();
  await expect.poll(() => intray.stored()).toEqual(before);
});
