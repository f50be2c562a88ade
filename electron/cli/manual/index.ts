import { gzipSync } from 'node:zlib';
import { program } from '../program.js';
import { bashCompletion } from './bash.js';
import { define } from './definition.js';
import { fishCompletion } from './fish.js';
import { manPage } from './man-page.js';
import { zshCompletion } from './zsh.js';

/** Gives the manual page and the completions, each by its path under a Unix `share` folder. */
export function manualFiles(date: Date): Record<string, string | Buffer> {
  const definition = define(program);
  const page = manPage(definition, program.version() ?? '', date);
  return {
    'man/man1/tarsier.1.gz': gzipSync(page, { level: 9 }),
    'bash-completion/completions/tarsier': bashCompletion(definition),
    'zsh/vendor-completions/_tarsier': zshCompletion(definition),
    'fish/vendor_completions.d/tarsier.fish': fishCompletion(definition),
  };
}
