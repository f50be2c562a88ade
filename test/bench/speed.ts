import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { growthSamples, type Shape } from './growth-samples.js';
import type { Form } from './input.js';
import { measure, type Contender, type Output } from './measure.js';
import { MB, megabytes, seconds, verdict, type Bench, type Section } from './section.js';
import { line, NPM_TAR, shell, TARSIER } from './shell.js';

const TOOLS = ['Tarsier', 'GNU tar', 'bsdtar', 'npm tar'] as const;
type Tool = (typeof TOOLS)[number] | 'zip';

const MEMORY_TARGET = 250 * MB;
/** How much larger than the peer's a compressed archive of ours may be. */
const SIZE_TARGET = 1.02;

export interface Job {
  title: string;
  commands: Partial<Record<Tool, string>>;
  check: (output: Output, tool: Tool) => void;
  /** The size of each tool's archive, where that is part of the target. `check` fills it. */
  sizes?: Map<Tool, number>;
}

export function outputLines({ stdout }: Output): string[] {
  return readFileSync(stdout, 'utf8').split('\n').slice(0, -1);
}

/** On Node 20, npm's `tar` has no compression but gzip and Brotli. */
function npmTar(form: Form, command: string) {
  return form === 'tar' || form === 'tar.gz' ? command : undefined;
}

export function list({ input }: Bench, form: Form): Job {
  const archive = input.archive(form);
  const bare = (name: string) => name.replace(/\/$/, '');
  return {
    title: `list .${form}`,
    commands: {
      Tarsier: line`${TARSIER} list ${archive}`,
      'GNU tar': line`tar tf ${archive}`,
      bsdtar: line`bsdtar tf ${archive}`,
      'npm tar': npmTar(form, line`${NPM_TAR} list ${archive}`),
    },
    check(output) {
      const lines = outputLines(output);
      assert.equal(lines.length, input.names().length);
      input.names().forEach((name, at) => assert(lines[at].includes(bare(name)), lines[at]));
    },
  };
}

export function extract({ input }: Bench, form: Form): Job {
  const archive = input.archive(form);
  return {
    title: `extract .${form}`,
    // Tarsier restores no owners, so the others are spared that work too.
    commands: {
      Tarsier: line`${TARSIER} extract ${archive} -C .`,
      'GNU tar': line`tar xf ${archive} --no-same-owner`,
      bsdtar: line`bsdtar xf ${archive} --no-same-owner`,
      'npm tar': npmTar(form, line`${NPM_TAR} extract ${archive} .`),
    },
    check: ({ folder }) => shell`diff -rq --no-dereference ${input.tree()} ${folder} >&2`,
  };
}

export function create({ input }: Bench, form: 'tar' | 'tar.gz'): Job {
  const [tree, out] = [input.tree(), `out.${form}`];
  const roots = readdirSync(tree);
  const pigz = form === 'tar.gz' ? ['--use-compress-program', 'pigz'] : [];
  const sizes = new Map<Tool, number>();
  return {
    title: form === 'tar' ? 'create .tar' : 'create .tar.gz (GNU tar and bsdtar with pigz)',
    commands: {
      Tarsier: line`${TARSIER} create ${out} -C ${tree} ${roots}`,
      'GNU tar': line`tar cf ${out} ${pigz} -C ${tree} ${roots}`,
      bsdtar: line`bsdtar cf ${out} ${pigz} -C ${tree} ${roots}`,
      'npm tar': line`${NPM_TAR} create ${out} ${tree} ${roots}`,
    },
    check({ folder }, tool) {
      sizes.set(tool, statSync(join(folder, out)).size);
      shell`cd ${folder} && mkdir back && tar xf ${out} -C back &&
        diff -rq --no-dereference ${tree} back >&2`;
    },
    sizes: form === 'tar' ? undefined : sizes,
  };
}

/** The first `cat` keeps an index. */
function buildIndex({ input, env }: Bench): void {
  const command = line`${TARSIER} cat ${input.archive('tar.gz')} ${input.lastFile()}`;
  execFileSync('bash', ['-c', command], { env, stdio: ['ignore', 'ignore', 'inherit'] });
}

function catLast(bench: Bench): Job {
  const { input } = bench;
  const [archive, name] = [input.archive('tar.gz'), input.lastFile()];
  buildIndex(bench);
  return {
    title: '`cat` the last file of an indexed .tar.gz',
    commands: {
      Tarsier: line`${TARSIER} cat ${archive} ${name}`,
      'GNU tar': line`tar xOf ${archive} ${name}`,
      bsdtar: line`bsdtar xOf ${archive} ${name}`,
    },
    check: ({ stdout }) => shell`cmp ${stdout} ${join(input.tree(), name)} >&2`,
  };
}

/** The folder of the last file, so that the peers cannot stop early either. */
function extractFolder(bench: Bench): Job {
  const { input } = bench;
  const [archive, folder] = [input.archive('tar.gz'), dirname(input.lastFile())];
  buildIndex(bench);
  return {
    title: 'extract one small folder of an indexed .tar.gz',
    commands: {
      Tarsier: line`${TARSIER} extract ${archive} ${folder} -C .`,
      'GNU tar': line`tar xf ${archive} --no-same-owner ${folder}`,
      bsdtar: line`bsdtar xf ${archive} --no-same-owner ${folder}`,
    },
    check: (output) =>
      shell`diff -rq --no-dereference ${join(input.tree(), folder)} ${join(output.folder, folder)} >&2`,
  };
}

function checkMany(bench: Bench, shape: Shape): Job {
  const [, { archive, entries }] = growthSamples(bench, shape);
  return {
    title: `\`check\` ${entries.toLocaleString('en')} entries in ${shape} (peer: \`tar tf\`)`,
    commands: {
      Tarsier: line`${TARSIER} check --json ${archive}`,
      'GNU tar': line`tar tf ${archive}`,
    },
    check: (output, tool) =>
      assert.equal(outputLines(output).length, tool === 'Tarsier' ? 0 : entries),
  };
}

function grep({ input, word }: Bench): Job {
  const archive = input.archive('tar.gz');
  const expected = Number(shell`tar xOf ${input.archive('tar')} | grep -acF ${word}; true`);
  assert(expected > 0, `“${word}” is not in the archive: give another with --word.`);
  // In one stream, a file's last line runs into the next file's first unless it has a line end.
  const byFile = () => Number(shell`grep -rF ${word} ${input.tree()} 2>&1 | wc -l`);
  return {
    title: `search .tar.gz for \`${word}\` (peers: \`xzOf\` piped to grep)`,
    commands: {
      Tarsier: line`${TARSIER} grep ${word} ${archive} 2>&1`,
      'GNU tar': line`tar xzOf ${archive} | grep -a ${word}`,
      bsdtar: line`bsdtar xzOf ${archive} | grep -a ${word}`,
    },
    check(output, tool) {
      assert.equal(outputLines(output).length, tool === 'Tarsier' ? byFile() : expected);
    },
  };
}

export function contender(job: Job, tool: Tool): Contender {
  return { command: job.commands[tool]!, check: (output) => job.check(output, tool) };
}

/** The ratio is set against the faster of the peers that ran. `usual` is the one that `--one-peer` runs. */
export function row(
  makeJob: (bench: Bench) => Job,
  usual: Tool,
  target: number,
  columns: readonly Tool[] = TOOLS,
) {
  return async (bench: Bench) => {
    const job = makeJob(bench);
    const tools = columns.filter(
      (tool) => job.commands[tool] && (!bench.onePeer || tool === 'Tarsier' || tool === usual),
    );
    const results = await measure(
      bench,
      tools.map((tool) => contender(job, tool)),
    );
    const of = (tool: Tool) => results[tools.indexOf(tool)];
    const [peer] = tools.slice(1).toSorted((a, b) => of(a).seconds - of(b).seconds);
    const ratio = of('Tarsier').seconds / of(peer).seconds;
    const size = job.sizes && job.sizes.get('Tarsier')! / job.sizes.get(peer)!;
    const misses = [
      ratio > target && 'time',
      size !== undefined && size > SIZE_TARGET && 'size',
      of('Tarsier').peakBytes >= MEMORY_TARGET && 'memory',
    ].filter(Boolean);
    return [
      [
        job.title,
        ...columns
          .map(of)
          .map((it) => (it ? `${seconds(it.seconds)}, ${megabytes(it.peakBytes)}` : '–')),
        `${ratio.toFixed(2)} of ${peer}${size ? `, size ${size.toFixed(3)}` : ''}`,
        `${target.toFixed(2)}${size ? `, size ${SIZE_TARGET}` : ''}`,
        `${verdict(misses.length === 0)} ${misses.join(', ')}`.trim(),
      ],
    ];
  };
}

export const speed: Section = {
  title: 'Beside other tools',
  introduction: ({ input }) =>
    `${input.describe()} Tarsier should also stay under ${megabytes(MEMORY_TARGET)} in every row.`,
  columns: ['job', ...TOOLS, 'ratio', 'target', 'result'],
  rows: {
    'list-tar': row((bench) => list(bench, 'tar'), 'GNU tar', 1.2),
    'list-gz': row((bench) => list(bench, 'tar.gz'), 'bsdtar', 0.6),
    'list-zst': row((bench) => list(bench, 'tar.zst'), 'bsdtar', 0.95),
    'list-xz': row((bench) => list(bench, 'tar.xz'), 'bsdtar', 0.75),
    'extract-tar': row((bench) => extract(bench, 'tar'), 'GNU tar', 0.9),
    'extract-gz': row((bench) => extract(bench, 'tar.gz'), 'GNU tar', 0.5),
    'extract-zst': row((bench) => extract(bench, 'tar.zst'), 'GNU tar', 0.8),
    'extract-xz': row((bench) => extract(bench, 'tar.xz'), 'GNU tar', 0.8),
    'create-tar': row((bench) => create(bench, 'tar'), 'GNU tar', 0.95),
    'create-gz': row((bench) => create(bench, 'tar.gz'), 'GNU tar', 0.8),
    cat: row(catLast, 'bsdtar', 0.08),
    'extract-folder': row(extractFolder, 'bsdtar', 0.12),
    'check-one': row((bench) => checkMany(bench, 'one folder'), 'GNU tar', 2),
    'check-many': row((bench) => checkMany(bench, 'many folders'), 'GNU tar', 2),
    grep: row(grep, 'GNU tar', 1),
  },
};
