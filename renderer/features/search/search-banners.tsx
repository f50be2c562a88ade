import type { ReactNode } from 'react';
import { countOf } from '../../../shared/format.js';
import type { NoticeSample } from '../../../shared/notice-sample.js';
import { passedOverText } from '../../../shared/search-wording.js';
import { visibleText } from '../../../shared/visible-text.js';
import type { JobHandle } from '../../state/jobs.js';
import { Banner } from '../../ui/banner.js';
import { Button } from '../../ui/button.js';

interface SearchBannersProps {
  readonly outcome: JobHandle<'searchContents'>['outcome'];
  readonly onSearchInside: () => void;
}

/** Says why the list may not be all that there is to find. */
export function SearchBanners({ outcome, onSearchInside }: SearchBannersProps): ReactNode {
  if (outcome === undefined) return null;
  if (outcome.type === 'failure') {
    const { code, message } = outcome.failure;
    if (code !== 'cancelled') return <Banner tone="error">{message}</Banner>;
    return <Banner tone="note">The search was stopped before the end of the archive.</Banner>;
  }
  const { isComplete, passedOver, notices } = outcome.value;
  if (!isComplete) {
    return (
      <Banner tone="note">
        There are too many matches to list them all. Search for something narrower.
      </Banner>
    );
  }
  return (
    <>
      <NoticeBanner notices={notices} />
      {passedOver > 0 && (
        <Banner tone="note" actions={<Button onClick={onSearchInside}>Search Inside</Button>}>
          {passedOverText(passedOver)}
        </Banner>
      )}
    </>
  );
}

/** Shows the first file that was not searched in full, or else the first note. */
function NoticeBanner({ notices: { counts, first } }: { notices: NoticeSample }): ReactNode {
  const notice =
    first.find(({ kind }) => kind === 'skipped') ?? first.find(({ kind }) => kind === 'note');
  if (notice === undefined) return null;
  const others = counts.skipped - 1;
  return (
    <Banner tone={notice.kind === 'note' ? 'note' : 'warning'}>
      {visibleText(notice.path === '' ? notice.message : `${notice.path}: ${notice.message}`)}
      {others > 0 && ` Parts of ${countOf(others, 'other file')} were missed too.`}
    </Banner>
  );
}
