import type { ReactNode } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import { Loading } from '../../components/placeholder.tsx';
import { useOpened } from '../reader.ts';
import { TextPreview } from '../text-preview.tsx';
import { openStoredPdf } from './open-pdf.ts';
import { PagedView } from './paged-view.tsx';

export default function PdfPreview({ item }: { item: Item }): ReactNode {
  const { opened: pages, problem } = useOpened(item, openStoredPdf);
  if (problem) return <TextPreview item={item} failure={{ noun: 'PDF', problem }} />;
  return pages ? <PagedView item={item} pages={pages} /> : <Loading />;
}
