import { prepareCommandLine } from '../build.ts';
import { hasDisplay, withDisplay } from '../display.ts';
import { prepareApp } from '../electron-runtime.ts';
import { runTool } from '../programs.ts';

export default async function runPlaywright(args: string[]): Promise<void> {
  const INTRAY_ELECTRON = await prepareApp();
  await prepareCommandLine();
  const run = (env: NodeJS.ProcessEnv): Promise<void> =>
    runTool('@playwright/test', 'playwright', ['test', ...args], { env: { ...env, INTRAY_ELECTRON } });
  if (hasDisplay()) return run(process.env);
  // Two tests run at once. Each needs a display to itself, for the focus and the clipboard.
  await withDisplay((one) =>
    withDisplay((other) => run({ ...one, INTRAY_DISPLAYS: `${one.DISPLAY} ${other.DISPLAY}` })),
  );
}
