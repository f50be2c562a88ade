import './search.css';
import { CaseSensitive, FileDigit, FileText, Regex, SearchX, TextSearch } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { countOf } from '../../../shared/format.js';
import { visibleLine } from '../../../shared/visible-text.js';
import { useCommand } from '../../state/commands.js';
import { useJob, type JobHandle } from '../../state/jobs.js';
import { reveal } from '../../state/navigation.js';
import { ResultsPanel } from '../../state/results-panel.js';
import { Banner } from '../../ui/banner.js';
import { Button, IconButton } from '../../ui/button.js';
import { EmptyState } from '../../ui/empty-state.js';
import { TextField } from '../../ui/fields.js';
import { PathLabel } from '../../ui/path-label.js';
import { VirtualList } from '../../ui/virtual-list.js';
import { NO_RESULTS, withFound, type ResultRow, type Results } from './results.js';

/** Answers Search Contents with its panel. What was found is still there when it opens again. */
export function Search({ enabled }: { enabled: boolean }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const [query, setQuery] = useState({ pattern: '', fixed: true, ignoreCase: true });
  const [results, setResults] = useState<Results>();
  const [chosen, setChosen] = useState<number>();
  const field = useRef<HTMLInputElement>(null);
  const job = useJob('Searching', 'searchContents');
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
    setResults(NO_RESULTS);
    setChosen(undefined);
    job.start(wanted, (batch) => setResults((before = NO_RESULTS) => withFound(before, batch)));
  };
  const toggle = (option: 'fixed' | 'ignoreCase') => (): void => {
    const changed = { ...query, [option]: !query[option] };
    setQuery(changed);
    if (results !== undefined) search(changed);
  };
  const choose = (index: number): void => {
    const row = results?.rows[index];
    setChosen(index);
    if (row !== undefined) reveal(row.entry, 'line' in row ? row.line : row.firstLine);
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
      <IncompleteBanner job={job} />
      {results !== undefined && results.files > 0 ? (
        <VirtualList
          label="Matches"
          count={results.rows.length}
          choice={{ index: chosen, onChoose: choose }}
        >
          {(index) => <Result row={results.rows[index]} />}
        </VirtualList>
      ) : (
        <NoResults job={job} />
      )}
    </ResultsPanel>
  );
}

type SearchJob = JobHandle<'searchContents'>;

function tallyOf({ lines, files }: Results): string {
  const inFiles = countOf(files, 'file');
  return lines === 0 ? inFiles : `${countOf(lines, 'line')} in ${inFiles}`;
}

/** Says why the list is not all that there is to find. */
function IncompleteBanner({ job: { outcome } }: { job: SearchJob }): ReactNode {
  if (outcome?.type === 'failure') {
    const { code, message } = outcome.failure;
    if (code !== 'cancelled') return <Banner tone="error">{message}</Banner>;
    return <Banner tone="note">The search was stopped before the end of the archive.</Banner>;
  }
  if (outcome?.value.isComplete !== false) return null;
  return (
    <Banner tone="note">
      There are too many matches to list them all. Search for something narrower.
    </Banner>
  );
}

function NoResults({ job: { running, outcome } }: { job: SearchJob }): ReactNode {
  if (running) return <EmptyState icon={TextSearch} title="Searching…" />;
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
