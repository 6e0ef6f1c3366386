import { prepareCommandLine } from '../build.ts';
import { withDisplay } from '../display.ts';
import { prepareApp } from '../electron-runtime.ts';
import { runTool } from '../programs.ts';

export default async function runPlaywright(args: string[]): Promise<void> {
  const INTRAY_ELECTRON = await prepareApp();
  await prepareCommandLine();
  await withDisplay((env) =>
    runTool('@playwright/test', 'playwright', ['test', ...args], { env: { ...env, INTRAY_ELECTRON } }),
  );
}
