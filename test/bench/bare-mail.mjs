// The baseline: parse, write the original and its attachments, and sync once. No hashes, names or catalogue.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const require = createRequire(import.meta.url);
const [kind, inputs, output] = process.argv.slice(2);

const attachmentsOf = {
  msg(bytes) {
    const reader = new (require('@kenjiuno/msgreader').default)(bytes);
    return (reader.getFileData().attachments ?? []).flatMap((attachment) => {
      try {
        return [reader.getAttachment(attachment).content];
      } catch {
        return [];
      }
    });
  },
  async eml(bytes) {
    return (await require('mailparser').simpleParser(bytes)).attachments.map(({ content }) => content);
  },
}[kind];

for (const name of readdirSync(inputs)) {
  const bytes = readFileSync(join(inputs, name));
  mkdirSync(join(output, name));
  for (const [index, content] of [bytes, ...(await attachmentsOf(bytes))].entries()) {
    writeFileSync(join(output, name, `${index}`), content);
  }
}
execFileSync('sync', ['--file-system', output]);
