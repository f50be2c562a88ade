// npm runs this after `npm install`, before `npm pack`, and when it installs from a git URL.
import { copyFileSync, existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { npm, script } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { npmHere, setUp } from './setup.mjs';

/** For a git URL, npm clones into its cache, runs `npm install` there, and packs the result. */
const isTemporaryClone = /_cacache[\\/]tmp[\\/]git-clone/.test(PROJECT);
/** That inner install runs this script, and so does the packing, which is enough. */
const isInnerInstall = isTemporaryClone && process.env._PACOTE_NO_PREPARE_ !== undefined;

/**
 * The inner install inherits `--global`, so in place of installing the clone's packages it turns
 * the package's global folder into a link to the clone. npm would then unpack through that link,
 * delete the clone, and report success.
 */
function restoreGlobalFolder() {
  const root = npm(['root', '--global'], { stdio: ['ignore', 'pipe', 'inherit'] }).trim();
  const folder = join(root, process.env.npm_package_name ?? '');
  if (!existsSync(folder) || realpathSync(folder) !== realpathSync(PROJECT)) return;
  unlinkSync(folder);
  mkdirSync(folder);
  // The dependencies that npm had already put there went with the folder. Their scripts are still
  // npm's to run, once it has unpacked the package itself.
  const manifests = ['package.json', 'package-lock.json'];
  for (const name of manifests) copyFileSync(join(PROJECT, name), join(folder, name));
  npmHere(['ci', '--omit=dev', '--ignore-scripts'], { cwd: folder });
  for (const name of manifests) unlinkSync(join(folder, name));
}

await script(() => {
  if (isInnerInstall) return;
  if (isTemporaryClone) restoreGlobalFolder();
  setUp({ isOnlyToBuild: isTemporaryClone });
});
