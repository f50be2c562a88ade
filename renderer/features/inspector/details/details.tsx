import type { ReactNode } from 'react';
import { countOf, formatSize } from '../../../../shared/format.js';
import type { Row } from '../../../../shared/ipc/browse-calls.js';
import type { Detail } from '../../../../shared/ipc/inspect-calls.js';
import { useQuery } from '../../../ipc/use-query.js';
import { Answer } from '../answer.js';
import { DetailRow, DetailList, Group } from './detail-list.js';
import { Sha256 } from './sha256.js';

export function Details({ row }: { row: Row }): ReactNode {
  return row.entry === undefined ? (
    <ImpliedFolder row={row} />
  ) : (
    <StoredEntry row={row} entry={row.entry} />
  );
}

function StoredEntry({ row, entry }: { row: Row; entry: number }): ReactNode {
  const query = useQuery('entryDetails', { entry });
  return (
    <Answer query={query}>
      {({ entry: answered, hasContent, groups: [first, ...rest] }) => (
        <DetailList label="Details of the entry">
          {first && (
            <Group group={first}>
              {answered === entry &&
                rowDetails(row).map((detail) => <DetailRow key={detail.label} detail={detail} />)}
              {hasContent && <Sha256 key={answered} entry={answered} />}
            </Group>
          )}
          {rest.map((group) => (
            <Group key={group.title} group={group} />
          ))}
        </DetailList>
      )}
    </Answer>
  );
}

function ImpliedFolder({ row }: { row: Row }): ReactNode {
  const details = [
    { label: 'Path', value: row.path },
    { label: 'Type', value: 'Folder', note: 'Not stored: the paths inside it imply it' },
    ...rowDetails(row),
  ];
  return (
    <DetailList label="Details of the folder">
      <Group group={{ title: 'Folder', details }} />
    </DetailList>
  );
}

/** Returns what the tree knows and a header cannot. */
function rowDetails({ type, entry, count, size, isReplaced }: Row): Detail[] {
  const details: Detail[] = [];
  if (type === 'directory') {
    const value = countOf(entry === undefined ? count : count - 1, 'entry', 'entries');
    details.push({ label: 'Holds', value, note: formatSize(size) });
  }
  if (isReplaced) details.push({ label: 'Duplicate', value: 'A later entry has the same path' });
  return details;
}
