// Makes the library of `withLargeLibrary`: `LIBRARY ITEMS`.
import { storeMissingMasks } from '../../electron/engine/maintenance/store-masks.ts';
import { Library } from '../../electron/engine/storage/library.ts';
import { fillLibrary } from '../support/large-library.ts';

const [root, items] = process.argv.slice(2);
const library = Library.open(root);
fillLibrary(library, Number(items), { withFiles: true });
// Its pictures have no text to read, and whatever opened the library first would spend minutes finding that out.
library.write(() => library.catalogue.sql('DELETE FROM unread_texts').run());
void storeMissingMasks(library).then(() => library.close());
