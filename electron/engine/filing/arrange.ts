import { posix } from 'node:path';
import type { Item, Message } from '../../contract/item.ts';
import { pathKey } from '../catalogue/paths.ts';
import type { Format, Part } from '../formats/format.ts';
import { foldersAbove, localDay } from '../layout.ts';
import { MAX_PATH_LENGTH, type NameOptions, safeName, stemOf } from './names.ts';

/** Leaves half of a path's length for the message or file that goes inside. */
const LONGEST_BASE = 100;
/** Enough for a mailbox's own folder within the longest folder that can be filed in. */
const LONGEST_PARENT_FOLDER = 160;
const FOLDER_NAME_LENGTH = 40;

const MESSAGE_FOLDER_LENGTH = 72;
const MAILBOX_FOLDER_LENGTH = 32;
const INNER_FOLDER_LENGTH = 48;
const SHORTEST_INNER_FOLDER = 16;
/** A folder is made only if it leaves this much for the names inside it; deeper nesting flattens. */
const FILE_NAME_ROOM = 48;
const COUNTER_ROOM = ' (99999)'.length;

/** By a format's usual extension: the endings under which another program would open it. */
const FITTING_ENDINGS = new Map([
  ['msg', /\.msg$/i],
  ['oft', /\.oft$/i],
  ['eml', /\.(eml|mht|mhtml)$/i],
  ['emlx', /\.emlx?$/i],
  ['dat', /\.(dat|tnef)$/i],
]);
const SIGNED_ENDING = /\.(p7\w?|sig|sgn|pkcs7|cms|pem|spc|cat|crt|cer|der|rsa|enc|mobileconfig)$/i;

/** What naming needs to know of a file and all that came out of it. */
export interface FileTree {
  part: Pick<Part, 'name'>;
  format: Format;
  inline: boolean;
  message: Message | null;
  children: FileTree[];
}

/** Where the files of one input go, but for the counter that its own name may yet need. */
export interface Arrangement {
  /** The name wanted for the input's folder, or for the file itself if it is loose. */
  name: string;
  /** Relative to the input's folder, parents first. Both are empty for a loose file. */
  folders: string[];
  paths: Map<FileTree, string>;
}

/** `baseLength` is the length of the path of the folder that the input goes into. */
export function arrange(root: FileTree, baseLength: number, day: Date): Arrangement {
  if (root.format.kind === 'file') return { name: fileNameOf(root), folders: [], paths: new Map() };

  const room = MAX_PATH_LENGTH - baseLength - '//'.length - COUNTER_ROOM;
  const stem = stemOf(fileNameOf(root));
  const [wanted, longest] =
    root.format.kind === 'mailbox'
      ? [stem, MAILBOX_FOLDER_LENGTH]
      : [`${localDay(day)} ${root.message?.subject?.trim() || stem}`, MESSAGE_FOLDER_LENGTH];
  const maxLength = Math.min(longest, Math.max(room - FILE_NAME_ROOM, Math.floor(room / 3)));
  const name = safeName(wanted, { maxLength, isFolder: true });

  const plan = new FolderPlan(room - name.length);
  plan.place(root, '');
  return { name, folders: plan.folders, paths: plan.paths };
}

/** The name as it was given, or one made from the subject or the content type. */
export function nameOf({ part, format, message }: FileTree): string {
  if (part.name.trim()) return part.name;
  const noun = format.kind === 'file' ? (format.mediaType.startsWith('image/') ? 'image' : 'attachment') : format.kind;
  return `${message?.subject?.trim() || noun}.${format.extension}`;
}

/** A message needs the right extension to open from Explorer, and one attached in Outlook comes without. */
function fileNameOf(node: FileTree): string {
  const name = nameOf(node);
  const { kind, extension } = node.format;
  // A signed document named invoice.pdf leaves that name to the PDF inside it.
  const fitting = kind === 'message' ? FITTING_ENDINGS.get(extension) : extension === 'p7m' ? SIGNED_ENDING : null;
  return !fitting || fitting.test(name.trim()) ? name : `${name}.${extension}`;
}

class FolderPlan {
  readonly folders: string[] = [];
  readonly paths = new Map<FileTree, string>();
  readonly #taken = new Set<string>();
  readonly #counters = new Map<string, number>();

  constructor(private readonly room: number) {}

  /** `prefix` is empty or ends with `/`. */
  place(node: FileTree, prefix: string): void {
    this.paths.set(node, this.#claim(prefix, fileNameOf(node), { maxLength: this.room - prefix.length }));
    let inlinePrefix: string | undefined;
    for (const child of node.children) {
      if (child.inline) inlinePrefix ??= this.#subfolder(prefix, 'inline');
      if (child.format.kind !== 'file') this.place(child, this.#subfolder(prefix, stemOf(fileNameOf(child))));
      else this.place(child, (child.inline && inlinePrefix) || prefix);
    }
  }

  #subfolder(prefix: string, name: string): string {
    const maxLength = Math.min(INNER_FOLDER_LENGTH, this.room - prefix.length - 1 - FILE_NAME_ROOM);
    if (maxLength < SHORTEST_INNER_FOLDER) return prefix;
    const folder = this.#claim(prefix, name, { maxLength, isFolder: true });
    this.folders.push(folder);
    return `${folder}/`;
  }

  #claim(prefix: string, name: string, options: NameOptions): string {
    let path = prefix + safeName(name, options);
    const plainKey = pathKey(path);
    let counter = this.#counters.get(plainKey) ?? 1;
    while (this.#taken.has(pathKey(path))) {
      counter += 1;
      path = prefix + safeName(name, { ...options, counter });
    }
    this.#counters.set(plainKey, counter);
    this.#taken.add(pathKey(path));
    return path;
  }
}

/** The folder for what comes out of a stored item later: beside it, then down `subfolders` as far as there is room. */
export function folderWithin(parent: Item, subfolders: string[] = []): string {
  let folder = foldersAbove(parent.path).find((path) => path.length <= LONGEST_PARENT_FOLDER) ?? '';
  for (const name of subfolders) {
    const deeper = posix.join(folder, safeName(name, { maxLength: FOLDER_NAME_LENGTH, isFolder: true }));
    if (deeper.length > LONGEST_BASE) break;
    folder = deeper;
  }
  return folder;
}
