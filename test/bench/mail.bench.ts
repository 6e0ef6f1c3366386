import { afterSync, compare, measureScript, roundsIn, withScratchFolder } from './support.ts';
import { corpusIn, measureAdd, writeVariedMail } from './varied-mail.ts';

const MESSAGES = 1500;

/** Storing real mail, durably and indexed, beside a script that only parses and writes it. */
export default async function bench(args: string[]) {
  const corpus = corpusIn(args);
  if (!corpus) return;
  for (const kind of ['msg', 'eml'] as const) {
    await withScratchFolder(async (inputs) => {
      const originals = writeVariedMail(corpus, kind, inputs, MESSAGES);
      for (const runtime of ['node', 'electron'] as const) {
        console.log(`${MESSAGES} .${kind} files made from ${originals} real ones, in ${runtime}\n`);
        const [bare, intray] = await compare(
          {
            'bare script': afterSync((folder) =>
              measureScript(runtime, ['test/bench/bare-mail.mjs', kind, inputs, folder]),
            ),
            'intray add --no-text': afterSync((folder) => measureAdd(runtime, inputs, folder, MESSAGES)),
            'intray add': afterSync((folder) => measureAdd(runtime, inputs, folder, MESSAGES, [])),
          },
          roundsIn(args),
        );
        console.log(`Ratio: ${(intray.seconds / bare.seconds).toFixed(2)}\n`);
      }
    });
  }
}
