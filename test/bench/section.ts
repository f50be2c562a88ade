import type { Input } from './input.js';

export interface Bench {
  /** A folder that is removed at the end. */
  work: string;
  input: Input;
  /** For the commands that are measured. */
  env: NodeJS.ProcessEnv;
  runs: number;
  scale: number;
  word: string;
  /** A root file system that the user has given. */
  system: string | undefined;
  onePeer: boolean;
}

/** One Markdown table. */
export interface Section {
  title: string;
  introduction?: (bench: Bench) => string;
  columns: string[];
  /** Each measures when called, and gives one or more lines of cells. */
  rows: Record<string, (bench: Bench) => Promise<string[][]>>;
}

export const MB = 1e6;

export function seconds(value: number): string {
  return `${value.toFixed(value < 10 ? 2 : 1)} s`;
}

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MB).toLocaleString('en')} MB`;
}

export function verdict(isMet: boolean): string {
  return isMet ? 'met' : '**missed**';
}

function printLine(cells: string[]): void {
  console.log(`| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`);
}

/** A row that fails, or whose output is wrong, says so in place of its figures and fails the run. */
export async function printSection(
  section: Section,
  bench: Bench,
  isChosen: (name: string) => boolean,
): Promise<void> {
  const rows = Object.entries(section.rows).filter(([name]) => isChosen(name));
  if (rows.length === 0) return;
  console.log(`\n## ${section.title}\n`);
  if (section.introduction) console.log(`${section.introduction(bench)}\n`);
  printLine(section.columns);
  printLine(section.columns.map(() => '---'));
  for (const [name, measure] of rows) {
    try {
      (await measure(bench)).forEach(printLine);
    } catch (error) {
      printLine([name, '**failed**']);
      console.error(error);
      process.exitCode = 1;
    }
  }
}
