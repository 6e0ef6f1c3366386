import type { ResultReport } from '../contract/operations.ts';
import type { RuleAction } from '../contract/rules.ts';
import { countedChildren } from '../contract/wording.ts';

const UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];

/** A name or subject comes from a stranger, and must not move the cursor or reorder the line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]+/gu, ' ');
}

export function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), UNITS.length - 1);
  const value = bytes / 1000 ** power;
  return `${value.toFixed(power > 0 && value < 100 ? 1 : 0)} ${UNITS[power]}`;
}

/** What became of one input that did not fail. */
export function describeResult({ result: { source, outcome }, stored }: ResultReport): string {
  if (!stored) return printable(`${outcome.padEnd(9)}  ${source}`);
  const { item, childCount } = stored;
  if (outcome === 'duplicate') return printable(`duplicate  ${source} is already stored as ${item.path}`);
  const line = `stored     ${source} -> ${item.path}${childCount > 0 ? ` (${countedChildren(item, childCount)})` : ''}`;
  return [line, ...item.warnings.map((warning) => `           ${item.status}: ${warning}`)].map(printable).join('\n');
}

export function describeAction({ rule, action, path, to }: RuleAction): string {
  return printable(`${action.padEnd(9)}  ${path} -> ${to}  (${rule})`);
}
