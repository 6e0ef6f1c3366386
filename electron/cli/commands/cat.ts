import { IntrayError } from '../../contract/failure.ts';
import type { Register } from '../session.ts';

export const registerCat: Register = (program, session) => {
  program
    .command('cat')
    .description("write an item's bytes to standard output")
    .argument('<id>')
    .action(async (id: string) => {
      const { createHash } = await import('node:crypto');
      const { createReadStream } = await import('node:fs');
      const library = session.library({ mustExist: true });
      const item = library.items.get(id);
      const hash = createHash('sha256');
      for await (const chunk of createReadStream(library.fileOf(item))) {
        hash.update(chunk);
        session.stdout.write(chunk);
        if (!(await session.readerKeepsUp())) return;
      }
      if (hash.digest('hex') === item.sha256) return;
      throw new IntrayError('damaged', `${item.path} has changed since it was stored. Restore it from a backup.`);
    });
};
