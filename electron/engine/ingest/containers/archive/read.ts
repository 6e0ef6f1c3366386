import iconv from 'iconv-lite';
import type { Content } from '../../../bytes/content.ts';
import { openFileContent } from '../../../bytes/file-content.ts';
import type { Secret } from '../../../crypto/secret.ts';
import { readCutZip } from '../../../formats/packed/cut-zip.ts';
import type { Finding, Member, ReadLimits } from '../../../formats/packed/member.ts';
import { readGzip, readTar } from '../../../formats/packed/tar.ts';
import { readZipDirectory } from '../../../formats/packed/zip.ts';
import { typeBySignature } from '../../../formats/signatures.ts';
import { isClutter } from '../../../layout.ts';
import { isDiskFault } from '../../../system-errors.ts';
import { readWithSevenZip } from '../../seven-zip/read.ts';

/** What a ZIP's password is written in on Windows, in Europe, Russia, Japan and China. */
const ZIP_CODE_PAGES = ['cp850', 'windows-1252', 'cp852', 'cp866', 'shift_jis', 'gbk'];

export interface ReadOptions extends ReadLimits {
  password?: Buffer;
  signal?: AbortSignal;
}

export interface NamedMember extends Member {
  /** Names it within its archive, the same at every reading. */
  key: string;
  /** Those that lead to it, less any that would lead out of the archive. */
  folders: string[];
  name: string;
}

export type ArchiveFinding = Exclude<Finding, Member> | NamedMember;

/** What is in the archive at `file`, less what Finder and Explorer put there for themselves. */
export async function* readArchive(file: string, name: string, options: ReadOptions): AsyncGenerator<ArchiveFinding> {
  const seen = new Map<string, number>();
  const content = await openFileContent(file);
  try {
    for await (const found of findingsIn(file, name, content, options)) {
      if (found.type !== 'member') {
        yield found;
        continue;
      }
      const folders = found.path
        .replace(/^[a-z]:(?=[/\\])/i, '')
        .split(/[/\\]/)
        .filter((part) => !/^\.{0,2}$/.test(part));
      const path = folders.join('/');
      const name = folders.pop() ?? '';
      if (isClutter(name) || (folders.includes('__MACOSX') && name.startsWith('._'))) continue;
      const copy = (seen.get(path) ?? 0) + 1;
      seen.set(path, copy);
      yield { ...found, path, key: `${copy}:${path}`, folders, name };
    }
  } finally {
    await content.close();
  }
}

/** The bytes that the passwords among these may have been, the likeliest first. */
export function passwordsFor(mediaType: string, secrets: Secret[]): Buffer[] {
  const texts = secrets.flatMap((secret) => (secret.kind === 'password' ? secret.texts : []));
  const spellings = ['utf8', ...(mediaType === 'application/zip' ? ZIP_CODE_PAGES : [])].flatMap((encoding) =>
    texts.flatMap((text) => {
      const bytes = iconv.encode(text, encoding);
      return text !== '' && iconv.decode(bytes, encoding) === text ? bytes.toString('latin1') : [];
    }),
  );
  return [...new Set(spellings)].map((spelling) => Buffer.from(spelling, 'latin1'));
}

async function* findingsIn(
  file: string,
  name: string,
  content: Content,
  options: ReadOptions,
): AsyncGenerator<Finding> {
  const type = typeBySignature(await content.read(0, 512))?.extension;
  if (type === 'tar') return yield* readTar(content.chunks(), options);
  if (type === 'gz') return yield* readGzip(content, name, options);
  if (type === '7z' || type === 'rar') return yield* readWithSevenZip(file, options);
  if (type !== 'zip') throw new Error('its content is not that of an archive');

  const zip = await readZipDirectory(content, options).catch((error) => {
    if (isDiskFault(error)) throw error;
  });
  if (!zip) return yield* readCutZip(content, options);
  if (zip.isPackage && !/\.zip$/i.test(name.trimEnd())) return;
  if (zip.hasOverlaps) throw new Error('its files share the same bytes, which is how a ZIP is made to fill a disk');
  // Starting 7-Zip only to be told so would take longer than storing a hundred messages.
  if (zip.isWhollyLocked && !options.password) return yield { type: 'locked' };
  yield* zip.isOrdinary ? zip.read() : readWithSevenZip(file, options);
}
