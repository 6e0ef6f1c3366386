import { read } from '@e965/xlsx';
import type { TextSink } from '../../text-sink.ts';
import { CellWriter } from './cell-writer.ts';

/** An .xls or an .xlsb. */
export function readBinaryWorkbook(file: Buffer, sink: TextSink): void {
  const options = { dense: true, cellNF: true, cellFormula: false, cellText: false, cellHTML: false };
  const { SheetNames, Sheets, Workbook } = read(file, options);
  const cells = new CellWriter(sink);
  cells.countsFrom1904 = Boolean(Workbook?.WBProps?.date1904);
  const notes: string[] = [];
  for (const name of SheetNames) {
    for (const [number, row = []] of Sheets[name]?.['!data']?.entries() ?? []) {
      for (const cell of row) {
        if (cell?.t === 's') cells.write(number, cell.v as string);
        if (cell?.t === 'n') cells.writeNumber(number, cell.v as number, String(cell.z ?? ''));
        for (const { t: note } of cell?.c ?? []) notes.push(note);
      }
      sink.checkTime();
    }
    cells.endSheet();
  }
  sink.write(`\n${[...SheetNames, ...notes].join('\n')}`);
}
