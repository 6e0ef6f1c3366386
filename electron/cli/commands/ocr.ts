import type { ScanLanguage, ScanResult } from '../../contract/scans.ts';
import { counted } from '../../contract/wording.ts';
import type { Register, Session } from '../session.ts';
import { printable } from '../text.ts';

export const LANGUAGE_OPTION = [
  '--lang <language>',
  "read scans in this one, such as de or deu+fra (default: the system's, and English)",
] as const;

export const registerOcr: Register = (program, session) => {
  program
    .command('ocr')
    .description('read the scans that are waiting, so that search finds their words')
    .option('--query <search>', 'only what this finds, and what came out of that')
    .option(...LANGUAGE_OPTION)
    .option('--again', 'also those that have been read, or that failed')
    .action(async ({ query, lang, again }: { query?: string; lang?: string; again?: boolean }) => {
      let results = 0;
      await session.run('ocr', { query, language: lang, again }, (report) => {
        if (report.type !== 'scan') return;
        const { result } = report;
        results += 1;
        if (result.outcome === 'failed') session.printFailure(result);
        else session.print(result, () => describeScan(result));
      });
      if (results === 0)
        session.say(query === undefined ? 'No scan is waiting.' : 'The search finds no scan that is waiting.');
      await session.run('run-rules', undefined);
    });

  program
    .command('ocr-languages')
    .description('list the languages that scans can be read in')
    .option('--add <file>', 'first copy a Tesseract language file, such as pol.traineddata, into the library')
    .action(async ({ add }: { add?: string }) => {
      if (add !== undefined) await session.run('add-ocr-language', add);
      for (const language of await session.run('ocr-languages', {})) {
        session.print(language, () => describeLanguage(language));
      }
    });
};

/** For `watch`, whose standard output with --json has one line an input and no other. */
export function keepReadingScans(session: Session, language?: string): Promise<void> {
  return session.run('keep-reading-scans', { language }, (report) => {
    if (report.type !== 'scan') session.printReport(report);
    else if (report.result.outcome === 'failed') session.note(printable(report.result.error.message));
    else if (!session.json) session.print({}, describeScan.bind(null, report.result));
  });
}

function describeScan({ path, pages, words, warnings }: Extract<ScanResult, { outcome: 'read' }>): string {
  const line = `read       ${path} (${counted(pages, 'page')}, ${counted(words, 'word')})`;
  return [line, ...warnings].map(printable).join('\n           ');
}

function describeLanguage({ code, name, added, default: isDefault }: ScanLanguage): string {
  return `${code.padEnd(10)} ${[name, added && 'added', isDefault && 'default'].filter(Boolean).join(', ')}`;
}
