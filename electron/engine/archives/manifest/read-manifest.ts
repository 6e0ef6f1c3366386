import * as v from 'valibot';
import { IntrayError } from '../../../contract/failure.ts';
import type { Chunks } from '../../bytes/content.ts';
import type { JobProgress } from '../../job-progress.ts';
import { MANIFEST_FILE } from '../layout.ts';
import { MANIFEST_FORMAT, MANIFEST_VERSION, type ManifestRecord, recordSchema } from './manifest.ts';
import { splitJson } from './split-json.ts';

const headingSchema = v.object({
  format: v.literal(MANIFEST_FORMAT),
  version: v.pipe(v.number(), v.integer(), v.minValue(1)),
  items: v.optional(v.unknown()),
});

/** The manifest is a stranger's. All of it is checked before any of it is used. */
export async function readManifest(chunks: Chunks, label: string, progress: JobProgress): Promise<ManifestRecord[]> {
  const records: ManifestRecord[] = [];
  // Held back, since a newer version explains it better, and that may be stated after the items.
  let fault: string | undefined;
  let outer: unknown;
  try {
    for await (const piece of splitJson(chunks)) {
      await progress.advance();
      if ('outer' in piece) {
        outer = piece.outer;
      } else if (!fault) {
        const { success, output, issues } = v.safeParse(recordSchema, piece.element, { abortEarly: true });
        if (success) records.push(output);
        else fault = `item ${records.length + 1}, ${v.getDotPath(issues[0])}: ${issues[0].message.slice(0, 200)}`;
      }
    }
  } catch (error) {
    throw error instanceof SyntaxError ? badManifest(label, error.message) : error;
  }

  if (!v.is(headingSchema, outer)) throw notAnArchive(label);
  if (outer.version > MANIFEST_VERSION) {
    throw new IntrayError(
      'refused',
      `${label} was written by a newer Intray (archive version ${outer.version}; this one reads up to ${MANIFEST_VERSION}). Update Intray to import it.`,
    );
  }
  if (fault) throw badManifest(label, fault);
  if (!Array.isArray(outer.items) || outer.items.length !== records.length) {
    throw badManifest(label, 'its items are not a list of objects');
  }
  return records;
}

export function badManifest(label: string, fault: string): IntrayError {
  return new IntrayError(
    'damaged',
    `The ${MANIFEST_FILE} of ${label} is damaged (${fault}), so nothing was imported. Use another copy, or add the files with "intray add".`,
  );
}

export function notAnArchive(label: string): IntrayError {
  return new IntrayError(
    'refused',
    `${label} is not an archive that Intray exported. To store it as it is, use "intray add".`,
  );
}
