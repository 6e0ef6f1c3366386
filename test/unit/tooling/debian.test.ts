import { existsSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { missingPackages, requirePackages } from '../../../electron/tooling/debian.ts';

test('asks for each package under the name that this release of Debian gives it', () => {
  const wanted = ['libgtk-3-0', 'libasound2', 'xvfb', 'zip', 'xvfb'];
  expect(missingPackages(wanted, ['libssl3', 'libasound2', 'zip'])).toEqual(['libgtk-3-0', 'xvfb']);
  expect(missingPackages(wanted, ['libssl3t64', 'libasound2t64', 'zip'])).toEqual(['libgtk-3-0t64', 'xvfb']);
});

test.runIf(existsSync('/etc/debian_version'))('without root it prints one command for what is missing', async () => {
  const getuid = vi.spyOn(process, 'getuid').mockReturnValue(1000);
  onTestFinished(() => getuid.mockRestore());
  await requirePackages(['dpkg']);
  await expect(requirePackages(['dpkg', 'absent-one', 'absent-two'])).rejects.toThrow(
    "sudo sh -c 'apt-get update && apt-get install -y --no-install-recommends absent-one absent-two'",
  );
});
