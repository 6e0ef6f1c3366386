// The set-up of the erasure benchmark: `LIBRARY ITEMS ERASED`. Only the items in the trash get files.
import { writeFileSync } from 'node:fs';
import { Library, trashPathOf } from '../../electron/engine/storage/library.ts';
import { removeItems } from '../../electron/engine/storage/trash.ts';
import { fillLibrary } from '../support/large-library.ts';

const [root, items, erased] = process.argv.slice(2);
const library = Library.open(root);
fillLibrary(library, Number(items));
const trashed = () => [...library.items.newestFirst({ allDepths: true, inTrash: true })];

// Spread evenly, so that every part of the indexes is touched.
const share = (Number(erased) - trashed().length) / Number(items);
const inputs = Array.from(library.items.newestFirst(), ({ id }) => id);
const doomed = inputs.filter((_, index) => Math.floor((index + 1) * share) > Math.floor(index * share));
removeItems(library, doomed);
for (const item of trashed()) writeFileSync(library.absolute(trashPathOf(item)), item.name);
library.close();
