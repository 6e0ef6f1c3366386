import { expect, test } from 'vitest';
import { mayBeProgram } from '../../../../electron/main/requests/programs.ts';

test.each(['setup.EXE', 'invoice.pdf.js', 'run.ps1', 'link.lnk', '.bat', 'go.command', 'app.desktop', 'no extension'])(
  '%s may be a program',
  (name) => expect(mayBeProgram(name, 'application/octet-stream')).toBe(true),
);

test('a program under a harmless name counts, and documents do not', () => {
  expect(mayBeProgram('photo.jpg', 'application/vnd.microsoft.portable-executable')).toBe(true);
  expect(mayBeProgram('setup.exe.pdf', 'application/pdf')).toBe(false);
  expect(mayBeProgram('prices.xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet')).toBe(false);
});
