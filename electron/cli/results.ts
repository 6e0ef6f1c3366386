import { InvalidArgumentError } from 'commander';
import type { AddResult } from '../contract/result.ts';
import type { Library } from '../engine/storage/library.ts';
import type { Session } from './session.ts';
import { count, printable } from './text.ts';

/** For commander, as the parser of `--sha256`. */
export function parseSha256(value: string): string {
  if (!/^[0-9a-f]{64}$/i.test(value)) throw new InvalidArgumentError('A SHA-256 is 64 hexadecimal digits.');
  return value.toLowerCase();
}

/** Prints what became of one input, and sets the exit status. */
export function printResult(session: Session, result: AddResult): void {
  if (result.outcome === 'failed') session.printFailure(result);
  else session.print(result, () => describe(session.library(), result));
}

function describe(library: Library, { source, outcome, id }: Extract<AddResult, { id: string }>): string {
  const item = library.items.get(id);
  if (outcome === 'duplicate') return printable(`duplicate  ${source} is already stored as ${item.path}`);
  const children = library.items.childrenOf(id).filter((child) => !child.inline).length;
  const noun = { mailbox: 'message', message: 'attachment', file: 'decrypted file', link: 'file' }[item.kind];
  const line = `stored     ${source} -> ${item.path}${children > 0 ? ` (${count(children, noun)})` : ''}`;
  return [line, ...item.warnings.map((warning) => `           ${item.status}: ${warning}`)].map(printable).join('\n');
}
