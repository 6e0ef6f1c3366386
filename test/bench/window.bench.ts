import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { withDisplay } from '../../electron/tooling/display.ts';
import { Intray } from '../support/app.ts';
import { buildEml } from '../support/eml-fixture.ts';
import { withLargeLibrary } from './large-library.ts';
import { median, printTable, waitColumns } from './support.ts';
import { timeKeys } from './window-keys.ts';
import { timeLargestSelection } from './window-selection.ts';

const PARTS = ['--start', '--keys', '--select', '--drop'];
const ROUNDS = 15;
const DROPPED_FILES = 15_000;

/** From starting the process until the first screen, or the first page of the list, is in the page. */
async function timeStart(intray: Intray, library: string): Promise<number> {
  const began = Date.now();
  await intray.launch({ env: { INTRAY_LIBRARY: library } });
  const shown = await intray.page.waitForFunction(
    () => performance.getEntriesByName('library-shown').map(({ startTime }) => performance.timeOrigin + startTime)[0],
  );
  const milliseconds = (await shown.jsonValue()) - began;
  await intray.quit();
  return milliseconds;
}

async function compareStarts(empty: Intray, large: Intray, library: string): Promise<void> {
  const times: [number[], number[]] = [[], []];
  // The first round only creates the profiles.
  for (let round = 0; round <= ROUNDS; round += 1) {
    for (const [index, intray] of [empty, large].entries()) {
      const time = await timeStart(intray, intray === large ? library : intray.library);
      if (round > 0) times[index].push(time);
    }
  }
  printTable(
    times.map((runs, index) => ({
      Library: index === 0 ? 'empty' : 'large',
      [`Start-up in ms, median of ${ROUNDS}`]: Math.round(median(runs)),
      Range: `${Math.round(Math.min(...runs))}–${Math.round(Math.max(...runs))}`,
      Ratio: (median(runs) / median(times[0])).toFixed(2),
    })),
  );
}

/** Samples how long the page, main and the engine take to answer while a large drop is stored. */
async function watchLargeDrop(intray: Intray): Promise<void> {
  const paths = Array.from({ length: DROPPED_FILES }, (_, index) => {
    const attachments = [{ name: 'note.txt', bytes: `Note ${index}` }];
    return intray.write(`mail/${index}.eml`, buildEml({ subject: `Message ${index}`, attachments }));
  });
  await intray.launch();
  const began = performance.now();
  await intray.drop(dirname(paths[0]));
  await intray.activity.getByRole('progressbar').waitFor();

  const samples = await intray.page.evaluate(async () => {
    const search = { text: 'message', view: 'all', sort: 'added', descending: true, offset: 0, limit: 50 };
    const probes = {
      'next frame': () => new Promise(requestAnimationFrame),
      'main answers': () => window.intray.request('cancel-job', 0),
      'search answers': () => window.intray.request('search', search),
    };
    const sample = async (probe) => {
      const times = [];
      while (document.querySelector('progress')) {
        const start = performance.now();
        await probe();
        times.push(performance.now() - start);
        await new Promise((resolve) => setTimeout(resolve, 200));
      }
      return times;
    };
    return Promise.all(Object.entries(probes).map(async ([name, probe]) => ({ name, times: await sample(probe) })));
  });

  console.log(`${await intray.summary.textContent()} in ${((performance.now() - began) / 1000).toFixed(1)} s\n`);
  printTable(samples.map(({ name, times }) => ({ 'Wait during the drop': name, ...waitColumns(times) })));
}

/** `--start`, `--keys`, `--select` or `--drop` runs only that part. */
export default function benchWindow(args: string[]): Promise<void> {
  const runs = (part: string) => args.includes(part) || !PARTS.some((other) => args.includes(other));
  return withDisplay(async (env) => {
    const apps = [new Intray(env), new Intray(env)];
    try {
      if (['--start', '--keys', '--select'].some(runs)) {
        await withLargeLibrary(args, async (library) => {
          if (runs('--start')) await compareStarts(apps[0], apps[1], library);
          if (runs('--keys')) await timeKeys(apps[1], library);
          if (runs('--select')) await timeLargestSelection(apps[1], library);
        });
      }
      if (runs('--drop')) await watchLargeDrop(apps[0]);
    } finally {
      for (const intray of apps) {
        await intray.quit();
        rmSync(intray.folder, { recursive: true, force: true });
      }
    }
  });
}
