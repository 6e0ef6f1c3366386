import './file-preview.css';
import { EyeOff } from 'lucide-react';
import { type ComponentType, lazy, type ReactNode, Suspense } from 'react';
import type { Item } from '../../electron/contract/item.ts';
import { type PreviewKind, previewKindOf } from '../../electron/contract/previews.ts';
import { CardFile } from '../cards/card-file.tsx';
import { Loading, Placeholder } from '../components/placeholder.tsx';
import { ImagePreview } from './image-preview.tsx';
import { TextPreview } from './text-preview.tsx';

const SheetPreview = lazy(() => import('./sheets/sheet-preview.tsx'));

const PREVIEWS: Record<PreviewKind, ComponentType<{ item: Item }>> = {
  image: ImagePreview,
  text: TextPreview,
  card: CardFile,
  pdf: lazy(() => import('./pages/pdf-preview.tsx')),
  tiff: lazy(() => import('./pages/tiff-preview.tsx')),
  word: lazy(() => import('./word/word-preview.tsx')),
  workbook: SheetPreview,
  csv: SheetPreview,
};

export function FilePreview({ item }: { item: Item }): ReactNode {
  if (item.size === 0) return <Placeholder icon={EyeOff} title="This file is empty" />;
  const Preview = PREVIEWS[previewKindOf(item.mediaType)];
  return (
    <Suspense fallback={<Loading />}>
      <Preview key={item.sha256} item={item} />
    </Suspense>
  );
}
