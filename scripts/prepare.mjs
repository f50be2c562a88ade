// npm runs this after `npm install`, before `npm pack`, and when it installs from a git URL.
import { script } from './commands.mjs';
import { setUp } from './setup.mjs';

await script(setUp);
