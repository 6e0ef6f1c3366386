import { version } from '../../../../package.json';
import type { Finding } from '../../../contract/archives.ts';
import { localDay } from '../../layout.ts';
import {
  type ArchiveFile,
  BAG_CHECKSUM_FILE,
  BAG_PAYLOAD,
  BAG_TAG_CHECKSUM_FILE,
  CHECKSUM_FILE,
  checksumLine,
  GAPS_FILE,
  INDEX_FILE,
  MANIFEST_FILE,
} from '../layout.ts';
import { Listing } from '../listing.ts';
import { fileOf, MANIFEST_FORMAT, MANIFEST_VERSION } from '../manifest/manifest.ts';
import { gapsTable, INDEX_HEADING, indexRow } from './index-csv.ts';
import type { ItemReader } from './item-reader.ts';
import type { Selection } from './selection.ts';

const GENERATOR = `Intray ${version}`;

export interface ArchivePlan {
  /** Whatever changed before this is in the records. */
  createdAt: Date;
  selection: Pick<Selection, 'records' | 'folders'>;
  gaps: Finding[];
  isBag: boolean;
}

type NamedListing = [path: string, listing: Listing];

/** The files of an archive. The manifest comes last, so that a part of an archive never passes for a whole one. */
export async function* archiveFiles(
  { createdAt, selection: { records, folders }, gaps, isBag }: ArchivePlan,
  reader: ItemReader,
): AsyncGenerator<ArchiveFile> {
  const prefix = isBag ? BAG_PAYLOAD : '';
  const heading = {
    format: MANIFEST_FORMAT,
    version: MANIFEST_VERSION,
    generator: GENERATOR,
    createdAt,
    gaps: gaps.length || undefined,
    ...folders,
  };
  const manifest = listingOf(`${JSON.stringify(heading).slice(0, -1)},"items":[`);
  const index = listingOf(INDEX_HEADING);
  const checksums = new Listing();
  const payload = { files: 0, bytes: 0 };
  const enter = (path: string, size: number, sha256: string): void => {
    checksums.append(checksumLine(sha256, path));
    payload.files += 1;
    payload.bytes += size;
  };

  for (const record of records) {
    const { size, mediaType } = record;
    const path = prefix + fileOf(record);
    manifest.append(`${payload.files > 0 ? ',' : ''}\n${JSON.stringify(record)}`);
    enter(path, size, record.sha256);
    yield {
      path,
      size,
      mediaType,
      modified: new Date(record.modifiedAt ?? record.addedAt),
      chunks: reader.chunksOf(record),
    };
    index.append(indexRow(record, await reader.mailFactsOf(record)));
  }
  manifest.append('\n]}\n');

  const listings: NamedListing[] = [
    [prefix + INDEX_FILE, index],
    [prefix + MANIFEST_FILE, manifest],
  ];
  if (gaps.length > 0) listings.unshift([prefix + GAPS_FILE, listingOf(gapsTable(gaps))]);
  for (const [path, listing] of listings) enter(path, listing.size, listing.sha256());
  const proofs: NamedListing[] = isBag ? bagTags(checksums, payload, createdAt) : [[CHECKSUM_FILE, checksums]];
  for (const [path, listing] of [...proofs, ...listings]) {
    yield { path, size: listing.size, mediaType: 'text/plain', modified: createdAt, chunks: listing.chunks() };
  }
}

/** As RFC 8493 describes them. */
function bagTags(checksums: Listing, payload: { files: number; bytes: number }, now: Date): NamedListing[] {
  const info = `Bag-Software-Agent: ${GENERATOR}\nBagging-Date: ${localDay(now)}\nPayload-Oxum: ${payload.bytes}.${payload.files}\n`;
  const tags: NamedListing[] = [
    ['bagit.txt', listingOf('BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n')],
    ['bag-info.txt', listingOf(info)],
    [BAG_CHECKSUM_FILE, checksums],
  ];
  const tagChecksums = tags.map(([path, listing]) => checksumLine(listing.sha256(), path)).join('');
  return [...tags, [BAG_TAG_CHECKSUM_FILE, listingOf(tagChecksums)]];
}

function listingOf(text: string): Listing {
  const listing = new Listing();
  listing.append(text);
  return listing;
}
