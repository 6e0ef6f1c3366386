import './item-icon.css';
import {
  Archive,
  CalendarCheck,
  CalendarClock,
  CalendarDays,
  CalendarPlus,
  CalendarX,
  ContactRound,
  File,
  FileArchive,
  FileImage,
  FileLock,
  FileSpreadsheet,
  FileText,
  Link,
  ListChecks,
  type LucideIcon,
  Mail,
  Presentation,
  StickyNote,
  UsersRound,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { type CardKind, cardKindOf } from '../../electron/contract/card.ts';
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

const BY_CARD: Record<CardKind, Look> = {
  appointment: [CalendarDays, 'violet'],
  invitation: [CalendarPlus, 'violet'],
  cancellation: [CalendarX, 'red'],
  accepted: [CalendarCheck, 'green'],
  declined: [CalendarX, 'grey'],
  tentative: [CalendarClock, 'amber'],
  contact: [ContactRound, 'green'],
  group: [UsersRound, 'green'],
  task: [ListChecks, 'amber'],
  note: [StickyNote, 'amber'],
};

export function lookOf(item: Item): Look {
  const { kind, status, mediaType } = item;
  const card = cardKindOf(item);
  if (status === 'locked') return [FileLock, 'amber'];
  if (card) return BY_CARD[card];
  if (kind === 'message') return [Mail, 'blue'];
  if (kind === 'mailbox') return [Archive, 'blue'];
  if (kind === 'link') return [Link, 'grey'];
  return BY_MEDIA_TYPE.find(([pattern]) => pattern.test(mediaType))?.[1] ?? [File, 'grey'];
}

export function ItemIcon({ item }: { item: Item }): ReactNode {
  return <Tile look={lookOf(item)} />;
}

export function CardIcon({ kind }: { kind: CardKind }): ReactNode {
  return <Tile look={BY_CARD[kind]} />;
}

function Tile({ look: [Icon, tint] }: { look: Look }): ReactNode {
  return (
    <span className="item-icon" data-tint={tint}>
      <Icon size={18} strokeWidth={1.8} />
    </span>
  );
}

export function StatusBadge({ status }: { status: ItemStatus }): ReactNode {
  return status === 'ok' ? null : <span className="badge">{STATUS_LABELS[status]}</span>;
}
