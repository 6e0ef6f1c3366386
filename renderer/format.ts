import type { AppState } from '../electron/contract/ipc.ts';
import { type Item, titleOf as listedTitle, type Person } from '../electron/contract/item.ts';
import { counted } from '../electron/contract/wording.ts';
import { nameOf } from './filing/folder-paths.ts';

const SIZE_UNITS = ['kilobyte', 'megabyte', 'gigabyte', 'terabyte'];

type System = Pick<AppState, 'platform' | 'locale'>;

let system: System | undefined;

/** It is told rather than asking, since printing formats in a page that has no bridge to main. */
export function formatAsOn(given: System): void {
  system = given;
}

/** Undefined, for the page's own, where the system names none that Intl knows. */
export function locale(): string | undefined {
  try {
    return Intl.getCanonicalLocales(system?.locale)[0];
  } catch {
    return undefined;
  }
}

export function formatNumber(value: number): string {
  return value.toLocaleString(locale());
}

export function formatCount(count: number, noun: string): string {
  return counted(count, noun, locale());
}

/** In the units of the system's file manager, which on Windows are 1024 apart. */
export function formatSize(bytes: number): string {
  const step = system?.platform === 'win32' ? 1024 : 1000;
  if (bytes < step) return formatCount(Math.round(bytes), 'byte');
  const power = Math.min(Math.floor(Math.log(bytes) / Math.log(step)), SIZE_UNITS.length);
  const value = bytes / step ** power;
  const unit = SIZE_UNITS[power - 1];
  return value.toLocaleString(locale(), { style: 'unit', unit, maximumFractionDigits: value < 10 ? 1 : 0 });
}

/** The time for today, the day for this year, else the date. */
export function formatShortDate(iso: string): string {
  const [date, now] = [new Date(iso), new Date()];
  if (date.toDateString() === now.toDateString()) return date.toLocaleString(locale(), { timeStyle: 'short' });
  const year = date.getFullYear() === now.getFullYear() ? undefined : 'numeric';
  return date.toLocaleString(locale(), { day: 'numeric', month: 'short', year });
}

/** The last part of its path, or for a month such as 2026/03, that month's name. */
export function formatFolderName(path: string): string {
  const month = /^\d{4}\/(0[1-9]|1[0-2])$/.exec(path)?.[1];
  return month ? new Date(2000, Number(month) - 1).toLocaleString(locale(), { month: 'long' }) : nameOf(path);
}

export function formatDateTime(iso: string): string {
  return new Date(iso).toLocaleString(locale(), { dateStyle: 'medium', timeStyle: 'short' });
}

export function formatHour(hour: number): string {
  return new Date(2000, 0, 1, hour).toLocaleString(locale(), { timeStyle: 'short' });
}

export function formatPerson({ name, address }: Person): string {
  return name && address && name !== address ? `${name} <${address}>` : name || address;
}

export function fileNameOf(item: Item): string {
  return item.path.slice(item.path.lastIndexOf('/') + 1);
}

/** Direction overrides can make a program's name read as a document's. */
export function plain(text: string): string {
  return text.replace(/\p{Bidi_Control}/gu, '');
}

export function titleOf(item: Item): string {
  return plain(listedTitle(item) || fileNameOf(item));
}
