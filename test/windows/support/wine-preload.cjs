// Runs before the command line under Wine, and tells the test through a file that Wine got this far.
const fs = require('node:fs');

const { writeFileSync } = fs;
const notes = process.env.WINE_NOTES;
fs.appendFileSync(notes, '');

// Wine has no alternate streams, and would make each a stray file. They are noted instead.
fs.writeFileSync = (path, ...rest) =>
  String(path).endsWith(':Zone.Identifier') ? fs.appendFileSync(notes, `${path}\n`) : writeFileSync(path, ...rest);
