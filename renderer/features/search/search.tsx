import './search.css';
import {
  CaseSensitive,
  FileDigit,
  FileText,
  PackageSearch,
  Regex,
  SearchX,
  TextSearch,
} from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { countOf } from '../../../shared/format.js';
import { visibleLine } from '../../../shared/visible-text.js';
import { perform } from '../../state/announcements.js';
import { useCommand } from '../../state/commands.js';
import { useJob, type JobHandle } from '../../state/jobs.js';
import { revealNested } from '../../state/nested-archives.js';
import { ResultsPanel } from '../../state/results-panel.js';
import { useWindow } from '../../state/window.js';
import { Button, IconButton } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { TextField } from '../../ui/fields.js';
import { PathLabel } from '../../ui/path-label.js';
import { VirtualList } from '../../ui/virtual-list.js';
import { NO_RESULTS, withFound, type ResultRow, type Results } from './results.js';
import { SearchBanners } from './search-banners.js';

/**
 * Answers Search Contents with its panel. What was found is still there when it opens again, and
 * while the user is inside the archive that was searched.
 */
export function Search({ enabled: isBrowsing }: { enabled: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const [query, setQuery] = useState({ pattern: '', fixed: true, ignoreCase: true, nested: false });
  const [found, setFound] = useState<Results>();
  const [searchedScan, setSearchedScan] = useState('');
  const [chosen, setChosen] = useState<number>();
  const field = useRef<HTMLInputElement>(null);
  const job = useJob('Searching', 'searchContents');
  // A search reads the file anew, so its results would not fit a tree that shows an older one.
  const enabled = useWindow(({ status }) => status?.changedOnDisk === false) && isBrowsing;
  const depth = useWindow(({ status }) => status?.scans.indexOf(searchedScan) ?? -1);
  const isStale = depth < 0;
  const results = isStale ? undefined : found;
  const { cancel } = job;
  useEffect(() => {
    if (isStale) cancel();
  }, [isStale, cancel]);
  useCommand(
    'searchContents',
    () => {
      setOpen(true);
      field.current?.focus();
      field.current?.select();
    },
    enabled,
  );
  if (!isOpen) return null;

  const search = (wanted: typeof query): void => {
    if (wanted.pattern === '' || !enabled) return;
    setSearchedScan(useWindow.getState().status?.scans.at(-1) ?? '');
    setFound(NO_RESULTS);
    setChosen(undefined);
    job.start(wanted, (batch) => setFound((before = NO_RESULTS) => withFound(before, batch)));
  };
  const toggle = (option: 'fixed' | 'ignoreCase' | 'nested') => (): void => {
    const changed = { ...query, [option]: !query[option] };
    setQuery(changed);
    if (results !== undefined) search(changed);
  };
  const choose = (index: number): void => {
    const row = results?.rows[index];
    setChosen(index);
    if (row === undefined) return;
    perform(revealNested(depth, row.entries, 'line' in row ? row.line : row.firstLine));
  };

  const controls = (
    <form
      className="search-form"
      role="search"
      aria-label="Contents"
      onSubmit={(event) => {
        event.preventDefault();
        search(query);
      }}
    >
      <TextField
        ref={field}
        label="Text to find"
        hideLabel
        placeholder={query.fixed ? 'Text to find' : 'Regular expression'}
        autoFocus
        spellCheck={false}
        value={query.pattern}
        onChange={(pattern) => setQuery({ ...query, pattern })}
      />
      <IconButton
        icon={CaseSensitive}
        label="Match case"
        aria-pressed={!query.ignoreCase}
        onClick={toggle('ignoreCase')}
      />
      <IconButton
        icon={Regex}
        label="Regular expression"
        aria-pressed={!query.fixed}
        onClick={toggle('fixed')}
      />
      <IconButton
        icon={PackageSearch}
        label="Search inside compressed files and archives"
        aria-pressed={query.nested}
        onClick={toggle('nested')}
      />
      <Button type="submit" disabled={query.pattern === '' || !enabled}>
        Search
      </Button>
      <output className="muted truncate">{results && results.files > 0 && tallyOf(results)}</output>
    </form>
  );
  const close = (): void => {
    job.cancel();
    setOpen(false);
  };
  return (
    <ResultsPanel title="Search Contents" controls={controls} onClose={close}>
      {results && <SearchBanners outcome={job.outcome} onSearchInside={toggle('nested')} />}
      {results !== undefined && results.files > 0 ? (
        <VirtualList
          label="Matches"
          count={results.rows.length}
          choice={{ index: chosen, onChoose: choose }}
        >
          {(index) => <Result row={results.rows[index]} />}
        </VirtualList>
      ) : (
        <NoResults job={results && job} />
      )}
    </ResultsPanel>
  );
}

type SearchJob = JobHandle<'searchContents'>;

function tallyOf({ lines, files }: Results): string {
  const inFiles = countOf(files, 'file');
  return lines === 0 ? inFiles : `${countOf(lines, 'line')} in ${inFiles}`;
}

function NoResults({ job }: { job: SearchJob | undefined }): ReactNode {
  const { running, outcome } = job ?? {};
  if (running === true) return <EmptyState icon={TextSearch} title="Searching…" />;
  if (outcome?.type === 'failure') return null;
  if (outcome !== undefined) return <EmptyState icon={SearchX} title="No file contains this" />;
  return (
    <EmptyState icon={TextSearch} title="Search inside every file">
      Type some text and press Enter. Nothing is extracted.
    </EmptyState>
  );
}

function Result({ row }: { row: ResultRow | undefined }): ReactNode {
  if (row === undefined) return null;
  if ('path' in row) {
    const Icon = row.isBinary ? FileDigit : FileText;
    return (
      <>
        <Icon size={16} className="muted" aria-hidden />
        <strong className="row">
          <PathLabel path={row.path} />
        </strong>
        {row.isBinary && <span className="muted">binary file matches</span>}
      </>
    );
  }
  return (
    <>
      <span className="search-line-number mono muted">{row.line}</span>
      <code className="search-text truncate">
        {visibleLine(row.before)}
        <mark>{visibleLine(row.match)}</mark>
        {visibleLine(row.after)}
      </code>
    </>
  );
}
