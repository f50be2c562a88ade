import { existsSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os';
import { join, resolve } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import picomatch from 'picomatch';
import npmTar from 'tar/package.json' with { type: 'json' };
import { privateFolders } from '../support/private-folders.js';
import { backup } from './backup.js';
import { growth } from './growth.js';
import { hugeMember } from './huge-member.js';
import { containerImage } from './image.js';
import { Input } from './input.js';
import { parts } from './parts.js';
import { refusals } from './refusals.js';
import { printSection, type Bench } from './section.js';
import { shell } from './shell.js';
import { speed } from './speed.js';
import { inTheWindow } from './window.js';
import { windowGrowth } from './window-growth.js';
import { zip } from './zip.js';

const SECTIONS = [
  speed,
  parts,
  zip,
  backup,
  containerImage,
  hugeMember,
  refusals,
  growth,
  inTheWindow,
  windowGrowth,
];
const TMPFS_MAGIC = 0x01021994;

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('It must be a positive number.');
  return Number(text);
}

function describeMachine({ work, runs }: Bench): string {
  const version = (program: string) => /\d+(\.\d+)+/.exec(shell`${program} --version`)?.[0];
  const place = statfsSync(work).type === TMPFS_MAGIC ? 'a memory file system' : 'disk';
  return (
    `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB. ` +
    `Node ${process.versions.node}, GNU tar ${version('tar')}, bsdtar ${version('bsdtar')}, ` +
    `npm tar ${npmTar.version}. Files are on ${place}. Times are medians of ${runs} runs of whole ` +
    'processes, taken in turns; memory is the peak of the largest process.'
  );
}

const names = SECTIONS.flatMap(({ rows }) => Object.keys(rows));
const command = new Command('npm run bench --')
  .argument('[archive]', 'the tarball to measure on; without one, a source-like one is generated')
  .option('--only <rows>', 'names or globs, with commas between', '*')
  .option('--runs <number>', 'runs of each command', positive, 5)
  .option('--one-peer', 'run only the peer that a row’s target is set against')
  .option('--scale <factor>', 'multiplies the size of all generated input', positive, 1)
  .option('--word <word>', 'what to search for', 'kmalloc')
  .option('--system <folder>', 'a root file system to back up; without one, debootstrap makes it')
  .option('--work <folder>', 'where files go', existsSync('/dev/shm') ? '/dev/shm' : tmpdir())
  .addHelpText('after', `\nRows: ${names.join(', ')}`)
  .parse();
const options = command.opts();
const isChosen = picomatch(options.only.split(','));
if (!names.some((name) => isChosen(name))) command.error(`No row matches “${options.only}”.`);

// npm moves to the project's folder, but the user named paths from their own.
const fromUser = (path: string) => resolve(process.env.INIT_CWD ?? '', path);
const work = mkdtempSync(join(fromUser(options.work), 'tarsier-bench-'));
process.once('exit', () => rmSync(work, { recursive: true, force: true }));
process.once('SIGINT', () => process.exit(130));

// With this set, Node spends 70 ms on certificates before it runs any program.
delete process.env.NODE_EXTRA_CA_CERTS;

const [archive] = command.args;
const bench: Bench = {
  work,
  input: new Input(work, archive && fromUser(archive), options.scale),
  env: { ...process.env, ...privateFolders(join(work, 'home')), LC_ALL: 'C.UTF-8' },
  runs: options.runs,
  scale: options.scale,
  word: options.word,
  system: options.system && fromUser(options.system),
  onePeer: options.onePeer === true,
};

console.log(describeMachine(bench));
for (const section of SECTIONS) await printSection(section, bench, (name) => isChosen(name));
