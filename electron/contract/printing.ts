// Printing, and saving mail as PDF.

import * as v from 'valibot';
import type { Item } from './item.ts';
import type { MessagePreview } from './previews.ts';
import { id, ids, nothing, takes } from './signature.ts';

/** One print job is one document, laid out in memory. */
export const PRINT_LIMITS = { items: 200, drawnPages: 500 };

/** What a selection has to print. */
export interface PrintPreview {
  messageIds: string[];
  /** The messages, and the PDFs and pictures that were selected apart from their message. */
  printableIds: string[];
  /** How many PDFs and pictures the messages have attached. */
  attachments: number;
}

/** All that is printed for one item. */
export interface Printout {
  item: Item;
  /** Left out for a file. `unlisted` counts the attachments beyond those in `parts`. */
  mail?: { preview: MessagePreview; parts: Item[]; unlisted: number };
  /** The PDFs and pictures whose pages follow. */
  files: Item[];
}

/** What main calls in the hidden page that lays printouts out. */
export interface PrintPage {
  /** Adds one to the document. Gives a sentence for each file that is missing from it. */
  add(printout: Printout, system: { platform: string; locale: string }): Promise<string[]>;
  clear(): void;
}

/** What the dialog Save as PDF starts with. */
export interface PdfChoice {
  name: string;
  withAttachments: boolean;
  folder: string | null;
}

export const PRINT_QUERIES = {
  'preview-print': takes(ids).gives<PrintPreview>(),
  printout: takes(v.strictObject({ id, withAttachments: v.boolean() })).gives<Printout>(),
};

export const PRINT_REQUESTS = {
  print: takes(v.strictObject({ ids, withAttachments: v.boolean() })),
  'pdf-choice': takes(nothing).gives<PdfChoice>(),
  /** Gives the folder that the next PDFs go to, which stays as it was if the person cancels. */
  'choose-pdf-folder': takes(nothing).gives<string | null>(),
  /** Asks for a folder if there is none yet. Gives false if the person cancels that, and else once the job has started. */
  'save-pdfs': takes(v.strictObject({ ids, name: v.string(), withAttachments: v.boolean() })).gives<boolean>(),
};

export interface PrintJobs {
  /** Saves a message's printed pages, followed by those of the stored PDFs `appendIds`, under a name pattern. */
  'save-pdf'(job: { id: string; pdf: Uint8Array; appendIds: string[]; folder: string; name: string }): {
    path: string;
    warnings: string[];
  };
}
