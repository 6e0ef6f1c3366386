import './print.css';
import type { PrintPage } from '../../../electron/contract/printing.ts';
import { formatAsOn, titleOf } from '../../format.ts';
import { addFilePages } from './file-pages.ts';
import { addMailPages } from './mail-pages.ts';

const printPage: PrintPage = {
  async add({ item, mail, files }, system) {
    formatAsOn(system);
    // It names the PDF's window and the print job.
    if (!document.body.firstElementChild) document.title = titleOf(item);
    if (mail) await addMailPages(item, mail);
    const warnings: string[] = [];
    for (const file of files) warnings.push(...(await addFilePages(file)));
    return warnings;
  },

  clear() {
    for (const { src } of document.images) URL.revokeObjectURL(src);
    document.body.replaceChildren();
  },
};

Object.assign(window, { printPage });
