import { LIMITS } from '../../limits.ts';
import type { MailboxEntry, MailboxReader } from '../format.ts';
import { ansiCodePage } from '../mapi/code-pages.ts';
import { causeOf, Damage } from '../mapi/damage.ts';
import { integerIn, type PropertyName, valueIn } from '../mapi/item.ts';
import { parseNames } from '../mapi/names.ts';
import { writeMsg } from '../msg/write-msg.ts';
import { Database, NODE_TYPE, nodeType, Reading, type TopNode } from './database.ts';
import { Folders } from './folders.ts';
import { readHeader } from './header.ts';
import { Heap } from './heap.ts';
import { ItemReader } from './item-reader.ts';

const NAME_TABLE_NODE = 0x61;

type Names = Map<number, PropertyName>;
type Outcome = { key: string } & ({ bytes: Buffer } | { problem: string });

interface Converted {
  /** A message that is only partly damaged gives both a file and a problem. */
  outcomes: Outcome[];
  codePage?: number;
}

/**
 * Messages are found through the index of nodes rather than the folders' tables. That needs no list in memory, and
 * reaches the messages of a folder that is itself damaged.
 */
export const readPst: MailboxReader = async function* (content, stored) {
  const database = new Database(content, await readHeader(content));
  const folders = new Folders(database);
  let total = 0;
  let done = 0;
  for await (const found of database.nodes.entries()) total += Number(isMessage(found));
  const entry = (outcome: Outcome, folder: string[] = []): MailboxEntry => ({
    ...outcome,
    folder,
    progress: { unit: 'messages', done, total },
  });

  if (content.size < database.header.fileSize) {
    yield entry({ key: 'size', problem: 'The file is cut short, so messages may be missing.' });
  }
  let names: Names = new Map();
  try {
    names = await readNames(database);
  } catch (error) {
    const problem = `Some details of appointments, contacts and tasks could not be read: ${causeOf(error)}.`;
    yield entry({ key: 'names', problem });
  }

  for await (const found of database.nodes.entries()) {
    if (!Buffer.isBuffer(found)) {
      yield entry({ key: `page ${found.offset}`, problem: `Some messages may be missing: ${found.cause}.` });
    } else if (isMessage(found)) {
      done++;
      const node = database.topNodeOf(found);
      if (stored.has(String(node.id))) continue;
      const { outcomes, codePage } = await convert(database, node, names, done);
      const folder = await folders.pathOf(node.parentId, codePage);
      for (const outcome of outcomes) yield entry(outcome, folder);
    }
    if (database.bytesLeft <= 0) {
      throw new Error(`it unpacks to more than the limit of ${LIMITS.unpackedBytesFactor} times its size`);
    }
  }
};

function isMessage(found: unknown): boolean {
  return Buffer.isBuffer(found) && nodeType(found.readUInt32LE()) === NODE_TYPE.message;
}

async function readNames(database: Database): Promise<Names> {
  const node = await database.node(NAME_TABLE_NODE);
  const reading = new Reading(database);
  const properties = node ? await (await Heap.open(reading, node)).properties() : [];
  if (reading.fault) throw new Damage(reading.fault);
  return parseNames((id) => valueIn(properties, id));
}

async function convert(database: Database, node: TopNode, names: Names, place: number): Promise<Converted> {
  const key = String(node.id);
  const reading = new Reading(database);
  try {
    const item = await new ItemReader(reading, names).read(node);
    const outcomes: Outcome[] = [{ key, bytes: writeMsg(item) }];
    if (reading.fault)
      outcomes.push({ key: `${key} in part`, problem: `Message ${place} is not whole: ${reading.fault}.` });
    return { outcomes, codePage: ansiCodePage((id) => integerIn(item.properties, id)) };
  } catch (error) {
    return { outcomes: [{ key, problem: `Message ${place} could not be read: ${causeOf(error)}.` }] };
  }
}
