import './item-icon.css';
import {
  Archive,
  File,
  FileArchive,
  FileImage,
  FileLock,
  FileSpreadsheet,
  FileText,
  Link,
  type LucideIcon,
  Mail,
  Presentation,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Item, ItemStatus } from '../../electron/contract/item.ts';

export const STATUS_LABELS = { partial: 'Not fully unpacked', locked: 'Locked', unverified: 'Unverified' };

type Look = [icon: LucideIcon, tint: 'blue' | 'red' | 'green' | 'amber' | 'violet' | 'grey'];

const BY_MEDIA_TYPE: [RegExp, Look][] = [
  [/pdf$/, [FileText, 'red']],
  [/^image\//, [FileImage, 'violet']],
  [/spreadsheet|excel|csv/, [FileSpreadsheet, 'green']],
  [/presentation|powerpoint/, [Presentation, 'amber']],
  [/word|opendocument\.text|rtf/, [FileText, 'blue']],
  [/zip|compressed|rar|x-tar/, [FileArchive, 'amber']],
  [/^text\//, [FileText, 'grey']],
];

export function lookOf({ kind, status, mediaType }: Item): Look {
  if (status === 'locked') return [FileLock, 'amber'];
  if (kind === 'message') return [Mail, 'blue'];
  if (kind === 'mailbox') return [Archive, 'blue'];
  if (kind === 'link') return [Link, 'grey'];
  return BY_MEDIA_TYPE.find(([pattern]) => pattern.test(mediaType))?.[1] ?? [File, 'grey'];
}

export function ItemIcon({ item }: { item: Item }): ReactNode {
  const [Icon, tint] = lookOf(item);
  return (
    <span className="item-icon" data-tint={tint}>
      <Icon size={18} strokeWidth={1.8} />
    </span>
  );
}

export function StatusBadge({ status }: { status: ItemStatus }): ReactNode {
  return status === 'ok' ? null : <span className="badge">{STATUS_LABELS[status]}</span>;
}
