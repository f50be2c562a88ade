// npm run lint:workflow: checks the GitHub Actions workflow, and the shell scripts.
import { join } from 'node:path';
import { run, script } from './commands.mjs';
import { condaForge } from './conda-forge.mjs';
import { PROJECT } from './project.mjs';

await script(() => {
  const bin = join(condaForge(['actionlint', 'shellcheck']), 'bin');
  const shellcheck = join(bin, 'shellcheck');
  const workflow = '.github/workflows/test.yml';
  run(join(bin, 'actionlint'), ['-shellcheck', shellcheck, workflow], { cwd: PROJECT });
  run(shellcheck, ['.ci/run', 'scripts/packages/launcher.sh'], { cwd: PROJECT });
});
