import { plausibleTime } from '../../formats/packed/member.ts';
import { type RunOptions, runSevenZip } from './run.ts';

export interface Listed {
  /** One character to a byte. */
  path: string;
  type: 'file' | 'folder' | 'special';
  size: number;
  modifiedAt: Date | null;
  isEncrypted: boolean;
}

export interface Listing {
  entries: Listed[];
  /** The names themselves are encrypted, and the password did not open them. */
  isLocked: boolean;
  isZip: boolean;
  /** Why some entries may be missing. */
  fault?: string;
}

/** Stops soon after `mostEntries`. */
export async function listEntries(file: string, mostEntries: number, options: RunOptions): Promise<Listing> {
  const listing: Listing = { entries: [], isLocked: false, isZip: false };
  let fields: Map<string, string> | undefined;
  let askedForPassword = false;
  try {
    for await (const line of withoutComments(runSevenZip(file, ['l', '-slt', '-slmu'], options))) {
      if (typeof line !== 'string') continue;
      if (!fields) {
        if (line === '----------') fields = new Map();
        askedForPassword ||= line.startsWith('Enter password');
        listing.isZip ||= line === 'Type = zip';
        listing.fault = faultIn(line) ?? listing.fault;
      } else if (line !== '') {
        const split = line.indexOf(' = ');
        fields.set(line.slice(0, split), line.slice(split + ' = '.length));
      } else {
        if (fields.has('Path') && listing.entries.push(entryOf(fields)) > mostEntries) break;
        fields.clear();
      }
    }
  } catch (error) {
    // What a wrong password makes of the names can also end the program.
    if (!askedForPassword || fields || options.signal?.aborted) throw error;
  }
  return fields ? listing : { ...listing, isLocked: askedForPassword, fault: listing.fault ?? 'it is damaged' };
}

/** An archive's comment is shown between braces, and may look like any other line. */
export async function* withoutComments(output: AsyncIterable<string | Buffer>): AsyncGenerator<string | Buffer> {
  let isComment = false;
  for await (const line of output) {
    if (line === '{' || line === '}') isComment = line === '{';
    else if (!isComment || typeof line !== 'string') yield line;
  }
}

function faultIn(line: string): string | undefined {
  if (/^(Multivolume = \+|ERROR = Missing volume)/.test(line)) return 'it is one part of an archive in several files';
  if (/^(Unexpected end of archive|Headers Error|Unconfirmed start|ERROR: )/.test(line)) {
    return 'it is cut short or damaged';
  }
  return undefined;
}

function entryOf(fields: Map<string, string>): Listed {
  const attributes = fields.get('Attributes') ?? '';
  const isFolder = fields.get('Folder') === '+' || /^[A-Z]*D/.test(attributes);
  const isSpecial = fields.get('Symbolic Link') || fields.get('Hard Link') || / [lcbs][r-][w-]/.test(` ${attributes}`);
  return {
    path: fields.get('Path') ?? '',
    type: isFolder ? 'folder' : isSpecial ? 'special' : 'file',
    size: Number(fields.get('Size')) || 0,
    modifiedAt: plausibleTime(new Date(fields.get('Modified')?.replace(' ', 'T') ?? '')),
    isEncrypted: fields.get('Encrypted') === '+',
  };
}
