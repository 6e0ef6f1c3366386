import { mkdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { arrange } from '../../filing/arrange.ts';
import { monthFolder } from '../../layout.ts';
import { log } from '../../log.ts';
import type { Unflushed } from '../../storage/flush.ts';
import type { Scratch } from '../../storage/library.ts';
import { readSmallFile, type SmallFile } from '../sources/input.ts';
import type { Arrival } from '../sources/receive.ts';
import { Spooler, writeSpooled } from '../sources/spooled-bytes.ts';
import { type Described, describeItem } from './describe.ts';
import type { UnpackOptions } from './unpack.ts';
import { type Unpacked, unpackInput } from './unpack.ts';

/** It crosses threads, as does the result. */
export interface StageJob extends UnpackOptions {
  arrival: Arrival | SmallFile;
  scratch: Scratch;
  /** The folder to file it in; by default, that of its month. */
  folder?: string;
  /** The time to give the input's own file. */
  modifiedAt?: string | null;
  /** For an input that lies in the library already, and must stay untouched. By default everything is written. */
  writes?: 'parts' | 'nothing';
}

/** An input written out in staging, in the shape it will have in the library. */
export interface Staged {
  folder: string;
  name: string;
  /** The input first, parents before children. Paths are relative to the input's folder, and empty for a loose file. */
  items: [Described, ...Described[]];
  unflushed: Unflushed;
}

export function sizeOf(arrival: Arrival | SmallFile): number {
  return ('spooled' in arrival ? arrival.spooled : arrival).size;
}

/** A caller that stages one job at a time may lend the same `readBuffer` to each. */
export async function stage(job: StageJob, readBuffer?: Buffer): Promise<Staged> {
  const { arrival, scratch, folder, modifiedAt, writes, ...options } = job;
  const spooler = new Spooler(scratch.spillFolder);
  const { spooled, doubt, fileName, ...part }: Arrival =
    'spooled' in arrival
      ? arrival
      : { name: arrival.name, spooled: await spooler.spool(readSmallFile(arrival, readBuffer)) };
  const root = await unpackInput({ part, spooled }, spooler, options);
  if (doubt && root.status === 'ok') {
    root.status = 'unverified';
    root.warnings.push(doubt);
  }

  const day = new Date(root.message?.date ?? Date.now());
  const base = folder ?? monthFolder(day);
  const { name, folders, paths } = arrange(root, base.length, day);
  const unflushed: Unflushed = {
    files: [],
    folders:
      paths.size > 0 && writes !== 'nothing' ? ['', ...folders].map((path) => join(scratch.entryPath, path)) : [],
  };
  for (const path of unflushed.folders) mkdirSync(path);

  function write(node: Unpacked, parentId: string | null): Staged['items'] {
    const path = paths.get(node) ?? '';
    const file = join(scratch.entryPath, path);
    if (!writes || (writes === 'parts' && node !== root)) writeSpooled(node.spooled, file);
    if (node === root && modifiedAt) setTime(file, new Date(modifiedAt));
    unflushed.files.push(file);
    const staged = describeItem(node, parentId, path);
    return [staged, ...node.children.flatMap((child) => write(child, staged.item.id))];
  }

  const wantedName = fileName && paths.size === 0 ? fileName : name;
  return { folder: base, name: wantedName, items: write(root, null), unflushed };
}

export function setTime(file: string, modifiedAt: Date): void {
  try {
    utimesSync(file, new Date(), modifiedAt);
  } catch (error) {
    log("keeping a file's time failed", error); // Some shares refuse it. The catalogue still has the time.
  }
}
