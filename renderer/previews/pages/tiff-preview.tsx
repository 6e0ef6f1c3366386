import type { ReactNode } from 'react';
import type { Item } from '../../../electron/contract/item.ts';
import { Loading } from '../../components/placeholder.tsx';
import { useOpened } from '../reader.ts';
import { TextPreview } from '../text-preview.tsx';
import { openStoredTiff } from './open-tiff.ts';
import { PagedView } from './paged-view.tsx';

export default function TiffPreview({ item }: { item: Item }): ReactNode {
  const { opened: pages, problem } = useOpened(item, openStoredTiff);
  if (problem) return <TextPreview item={item} failure={{ noun: 'picture', problem }} />;
  return pages ? <PagedView item={item} pages={pages} /> : <Loading />;
}
