import { expect } from 'vitest';

/** The rules that a path must follow to survive being copied to Windows, macOS or Linux. */
export function expectPortable(path) {
  expect(path.length).toBeLessThanOrEqual(200);
  expect(path).toBe(path.normalize('NFC'));
  for (const name of path.split('/')) {
    expect(Buffer.byteLength(name)).toBeLessThanOrEqual(255);
    expect(name).not.toMatch(/^$|^ |[. ]$|[<>:"\\|?*\p{Cc}\p{Cs}\p{Bidi_Control}]/u);
    expect(name).not.toMatch(/^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i);
  }
}
