import { PackageOpen, PackagePlus } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf } from '../../shared/format.js';
import { useFileDrag } from '../state/drops.js';

const ARCHIVE_TYPE = /^application\/(x-)?(.*tar|gzip|xz|zstd|bzip2?|lz4|lzip|lzop|lzma|compress)$/;

/** Says what a drop will do, before it lands. */
export function DropOverlay(): ReactNode {
  const hover = useFileDrag(({ current }) => current);
  if (hover === undefined) return null;
  if (hover.claim !== undefined) {
    return (
      <div className="drop-label" role="status">
        {hover.claim}
      </div>
    );
  }
  const { opens, title, detail } = describeDrop(hover.types);
  const Icon = opens ? PackageOpen : PackagePlus;
  return (
    <div className="drop-overlay" role="status">
      <Icon size={40} strokeWidth={1.5} aria-hidden />
      <strong>{title}</strong>
      <span>{detail}</span>
    </div>
  );
}

/** Names are hidden until the drop, and a folder has no type, so some drags could go either way. */
function describeDrop(types: readonly string[]): { opens: boolean; title: string; detail: string } {
  if (types.every((type) => ARCHIVE_TYPE.test(type))) {
    const what = types.length === 1 ? 'this archive' : countOf(types.length, 'archive');
    return { opens: true, title: `Drop to open ${what}`, detail: 'Nothing is extracted yet.' };
  }
  const mayBeArchives = types.every((type) => type === '' || ARCHIVE_TYPE.test(type));
  return {
    opens: false,
    title: `Drop to pack ${countOf(types.length, 'item')} into a new archive`,
    detail: mayBeArchives ? 'A tarball opens instead.' : 'You choose its name and options next.',
  };
}
