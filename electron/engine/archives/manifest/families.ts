import { LIMITS } from '../../limits.ts';
import type { ManifestRecord } from './manifest.ts';
import { badManifest } from './read-manifest.ts';

/** Beyond anything that unpacking and unlocking can build. */
const DEEPEST = 4 * LIMITS.nesting;

export interface Member {
  record: ManifestRecord;
  parent: ManifestRecord | undefined;
}

/** What is imported whole or not at all: a top-level item or a mailbox's message first, then its parts. */
export type Family = [Member, ...Member[]];

/** Every record once, parents first. It refuses records that do not form trees. */
export function familiesOf(records: ManifestRecord[], label: string): Family[] {
  const ids = new Set<string>();
  const children = new Map<string | null, ManifestRecord[]>();
  for (const record of records) {
    if (ids.has(record.id)) throw badManifest(label, `two items have the id ${record.id}`);
    ids.add(record.id);
    const siblings = children.get(record.parentId);
    if (siblings) siblings.push(record);
    else children.set(record.parentId, [record]);
  }

  const families: Family[] = [];
  function descend(parent: ManifestRecord | undefined, family: Family | undefined, depth: number): void {
    for (const record of children.get(parent?.id ?? null) ?? []) {
      if (depth > DEEPEST) throw badManifest(label, `${record.path} is nested too deeply`);
      const joined: Family = family ?? [{ record, parent }];
      if (family) family.push({ record, parent });
      else families.push(joined);
      ids.delete(record.id);
      descend(record, record.kind === 'mailbox' ? undefined : joined, depth + 1);
    }
  }
  descend(undefined, undefined, 0);

  const [unreached] = ids;
  if (unreached) throw badManifest(label, `the item ${unreached} has no parent there, or lies within itself`);
  return families;
}
