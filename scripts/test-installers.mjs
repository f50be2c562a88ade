// npm run test:installers [-- PLAYWRIGHT_ARGUMENT...]: builds the trial packages, installs the .deb
// on this system, uses it and purges it. It also runs the Windows installer's script under Wine.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npm, run, script } from './commands.mjs';
import { PROJECT } from './project.mjs';
import { setUp } from './setup.mjs';
import { ensurePrograms, hasProgram, PEER_PROGRAMS } from './system-packages.mjs';

const PROGRAMS = {
  '/usr/share/bash-completion/bash_completion': 'bash-completion',
  '/usr/share/mime/packages/freedesktop.org.xml': 'shared-mime-info',
  'desktop-file-validate': 'desktop-file-utils',
  fish: 'fish',
  getfacl: 'acl',
  getfattr: 'attr',
  gio: 'libglib2.0-bin',
  makensis: 'nsis',
  // Ubuntu's small images have a `man` that only says that it is missing.
  mandb: 'man-db',
  objdump: 'binutils',
  script: 'bsdutils',
  xwininfo: 'x11-utils',
  zsh: 'zsh',
};

await script(async () => {
  if (process.getuid?.() !== 0 || !hasProgram('apt-get')) {
    throw new Error('This installs and purges a package, so it needs root on Debian or Ubuntu.');
  }
  ensurePrograms({ ...PEER_PROGRAMS, ...PROGRAMS });
  setUp();
  const { setUpWine } = await import('./wine.mjs');
  const packages = mkdtempSync(join(tmpdir(), 'tarsier-packages-'));
  const env = {
    ...process.env,
    ...setUpWine(),
    TARSIER_BUILT: PROJECT,
    TARSIER_TEST_PACKAGES: packages,
    // The tests act as another user, whom only a virtual display lets in.
    DISPLAY: undefined,
    WAYLAND_DISPLAY: undefined,
  };
  try {
    run(process.execPath, [join(PROJECT, 'scripts/package.mjs'), '--trial', packages], { env });
    const playwright = ['playwright', 'test', '--project=installers', ...process.argv.slice(2)];
    npm(['exec', '--', ...playwright], { cwd: PROJECT, env });
  } finally {
    rmSync(packages, { recursive: true });
  }
});
