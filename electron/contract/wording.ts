// What the window and the command line both say.
import type { ExportSummary, ImportSummary, RebuildResult } from './archives.ts';
import type { Holder } from './history.ts';
import type { Item } from './item.ts';
import { isArchive } from './packed.ts';
import type { ReprocessSummary } from './reprocess.ts';
import type { RuleSummary } from './rules.ts';
import type { SaveSummary } from './saving.ts';

const CHILD_NOUNS = { mailbox: 'message', message: 'attachment', file: 'decrypted file', link: 'file' };

/** Such as "1 file" or "2,500 files". */
export function counted(count: number, noun: string, locale?: string): string {
  return `${count.toLocaleString(locale)} ${noun}${count === 1 ? '' : 's'}`;
}

export function countedChildren(item: Item, count: number): string {
  return counted(count, isArchive(item) ? 'file' : CHILD_NOUNS[item.kind]);
}

export function formatDuration(seconds: number, locale?: string): string {
  if (seconds < 60) return counted(Math.max(1, Math.ceil(seconds)), 'second', locale);
  if (seconds < 5400) return counted(Math.round(seconds / 60), 'minute', locale);
  return counted(Math.round(seconds / 3600), 'hour', locale);
}

export function describeExport({ items, destination, gaps }: ExportSummary): string {
  const without = gaps ? `, without ${counted(gaps.length, 'damaged file')}` : '';
  return `Exported ${counted(items, 'item')} to ${destination}${without}`;
}

export function describeGaps(count: number): string {
  return `The archive was written without ${counted(count, 'damaged file')}, which its gaps.csv lists.`;
}

export function describeImport({ stored, duplicates, failed, refiled }: ImportSummary): string {
  const updated = refiled ? ` Updated the filing of ${counted(refiled, 'item')}.` : '';
  return `Imported ${counted(stored, 'item')}; ${duplicates} already there, ${failed} failed.${updated}`;
}

export function describeRebuild({ replaced, catalogued }: RebuildResult): string {
  return `${replaced ? 'Made a new catalogue' : 'The catalogue is sound'}; added ${counted(catalogued, 'file')} to it.`;
}

export function describeHolder({ path, otherItems }: Holder): string {
  return otherItems === 0 ? path : `${path} (with ${counted(otherItems, 'other item')})`;
}

export function describeErasure(count: number): string {
  return `Deleted ${counted(count, 'item')} for good.`;
}

export function describeSave({ folder, saved, duplicates, failed }: SaveSummary): string {
  const skipped =
    duplicates > 0 ? `; skipped ${duplicates} that ${duplicates === 1 ? 'was' : 'were'} there already` : '';
  return `Saved ${counted(saved, 'file')} in ${folder}${skipped}${failed > 0 ? `; ${failed} failed` : ''}.`;
}

export function noRuleActions(): RuleSummary {
  return { tag: 0, rename: 0, move: 0, copy: 0, failed: 0 };
}

export function describeRuleRun({ move, rename, tag, copy, failed }: RuleSummary, { dryRun = false } = {}): string {
  const deeds = [
    move > 0 && `${dryRun ? 'file' : 'filed'} ${counted(move, 'item')}`,
    rename > 0 && `${dryRun ? 'rename' : 'renamed'} ${counted(rename, 'item')}`,
    tag > 0 && `${dryRun ? 'add' : 'added'} ${counted(tag, 'tag')}`,
    copy > 0 && `${dryRun ? 'copy' : 'copied'} out ${counted(copy, 'file')}`,
  ].filter((deed) => deed !== false);
  if (deeds.length + failed === 0) return 'The rules have nothing to do.';
  const done = new Intl.ListFormat('en-GB').format(deeds) || 'did nothing';
  return `The rules ${dryRun ? 'would ' : ''}${done}${failed > 0 ? `; ${failed} failed` : ''}.`;
}

export function describeReprocess({ read, added, failed }: ReprocessSummary): string {
  const more = added > 0 ? `, and took out ${added.toLocaleString()} more` : '';
  const failures = failed > 0 ? ` ${counted(failed, 'item')} could not be read.` : '';
  return `Read ${counted(read, 'item')} again${more}.${failures}`;
}
