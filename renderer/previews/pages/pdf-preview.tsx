import type { ReactNode } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import { Loading } from '../../components/placeholder.tsx';
import { bytesOf, useOpened, withinTimeLimit } from '../reader.ts';
import { TextPreview } from '../text-preview.tsx';
import { openPdf } from './open-pdf.ts';
import { PagedView } from './paged-view.tsx';
import type { Pages } from './pages.ts';

const LARGEST_BYTES = 250e6;

export default function PdfPreview({ item }: { item: Item }): ReactNode {
  const { opened: pages, problem } = useOpened(item, open);
  if (problem) return <TextPreview item={item} failure={{ noun: 'PDF', problem }} />;
  return pages ? <PagedView item={item} pages={pages} /> : <Loading />;
}

async function open(item: Item, signal: AbortSignal): Promise<Pages> {
  return withinTimeLimit(openPdf(await bytesOf(item, LARGEST_BYTES, signal), signal));
}
