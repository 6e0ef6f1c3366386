import { read } from '@e965/xlsx';
import type { TextSink } from '../text-sink.ts';
import { CellWriter } from '../text-sink.ts';

export function readXls(file: Buffer, sink: TextSink): void {
  const { SheetNames, Sheets } = read(file, { dense: true, cellFormula: false, cellText: false, cellHTML: false });
  const cells = new CellWriter(sink);
  for (const name of SheetNames) {
    for (const [number, row = []] of Sheets[name]?.['!data']?.entries() ?? []) {
      for (const cell of row) if (cell?.t === 's' || cell?.t === 'n') cells.write(number, cell.v as string | number);
    }
    cells.endSheet();
  }
  sink.write(`\n${SheetNames.join('\n')}`);
}
