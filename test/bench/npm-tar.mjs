// npm's `tar` as a command. Its synchronous calls are used, as they are its faster ones.
import { create, extract, list } from 'tar';

const [verb, file, cwd] = process.argv.slice(2);
if (verb === 'list') {
  const lines = [];
  list({ file, sync: true, onReadEntry: ({ path }) => lines.push(`${path}\n`) });
  process.stdout.write(lines.join(''));
} else if (verb === 'extract') {
  extract({ file, cwd, sync: true, preserveOwner: false });
} else {
  create({ file, cwd, sync: true, gzip: file.endsWith('.gz') }, process.argv.slice(5));
}
