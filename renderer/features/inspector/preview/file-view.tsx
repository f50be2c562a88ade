import { ChevronDown, Package } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { formatSize } from '../../../../shared/format.js';
import type { Content, Subject } from '../../../../shared/ipc/inspect-calls.js';
import { useQuery } from '../../../ipc/use-query.js';
import { openNested } from '../../../state/nested-archives.js';
import { Button } from '../../../ui/button.js';
import { EmptyState } from '../../../ui/empty-state.js';
import { TEXT_ENCODINGS } from '../../../ui/encodings.js';
import { Menu, MenuItem, MenuLabel, MenuSeparator } from '../../../ui/menu.js';
import { Answer } from '../answer.js';
import { HexView } from './hex-view.js';
import { ImageView } from './image-view.js';
import { PreviewBar, type Controls } from './preview-bar.js';
import { TextView, type LineRequest } from './text-view.js';

/** A view is one of these, or else the name of the encoding in which to show text. */
const VIEWS = { archive: 'Archive', image: 'Image', hex: 'Hex' } as const;

interface FileViewProps {
  readonly subject: Subject;
  readonly entry: number;
  readonly content: Content;
  readonly line: LineRequest | undefined;
}

/** Shows a file in the way that suits its content, until the user chooses another. */
export function FileView({ subject, entry, content, line }: FileViewProps): ReactNode {
  const { text, image, isTarball } = content;
  const offered = [
    ...(isTarball === true ? [VIEWS.archive] : []),
    ...(image === undefined ? [] : [VIEWS.image]),
    ...(text === undefined ? [] : [text.encoding]),
    VIEWS.hex,
  ];
  // A request for a line is a request for text, and sets aside what was chosen before it.
  const [choice, setChoice] = useState<{ view: string; after: LineRequest | undefined }>();
  const [typed, setTyped] = useState<{ line: LineRequest; after: LineRequest | undefined }>();
  const usual = (line && text?.encoding) ?? offered[0] ?? VIEWS.hex;
  const view = choice !== undefined && choice.after === line ? choice.view : usual;

  const name = subject.path.slice(subject.path.lastIndexOf('/') + 1);
  const controls = (
    <ViewMenu
      view={view}
      offered={offered}
      guess={text?.isGuess === true ? text.encoding : undefined}
      onChoose={(chosen) => setChoice({ view: chosen, after: line })}
    />
  );
  const { size } = subject;
  if (view === VIEWS.hex) return <HexView {...{ entry, size, controls }} />;
  if (view === VIEWS.archive) return <NestedArchive subject={subject} controls={controls} />;
  if (view === VIEWS.image && image !== undefined) {
    return <ImageView {...{ entry, name, size, controls }} mediaType={image} />;
  }
  const textProps = {
    ...{ entry, name, controls, encoding: view },
    line: typed !== undefined && typed.after === line ? typed.line : line,
    onLine: (asked: LineRequest) => setTyped({ line: asked, after: line }),
  };
  return view === text?.encoding ? (
    <TextView {...textProps} firstPage={text.firstPage} />
  ) : (
    <Recoded key={view} {...textProps} />
  );
}

function Recoded(props: Omit<Parameters<typeof TextView>[0], 'firstPage'>): ReactNode {
  const { entry, encoding } = props;
  const query = useQuery('textPage', { entry, encoding, at: { row: 0 } });
  return <Answer query={query}>{(page) => <TextView {...props} firstPage={page} />}</Answer>;
}

function NestedArchive({ subject, controls }: { subject: Subject; controls: Controls }): ReactNode {
  return (
    <>
      <EmptyState
        icon={Package}
        title="This file is an archive too"
        actions={
          <Button variant="primary" onClick={() => openNested(subject.node)}>
            Browse Inside
          </Button>
        }
      >
        It opens here, with a way back.
      </EmptyState>
      <PreviewBar controls={controls} facts={formatSize(subject.size)} />
    </>
  );
}

interface ViewMenuProps {
  readonly view: string;
  readonly offered: readonly string[];
  /** Names the encoding that was only guessed, if one was. */
  readonly guess: string | undefined;
  readonly onChoose: (view: string) => void;
}

function ViewMenu({ view, offered, guess, onChoose }: ViewMenuProps): ReactNode {
  const item = (name: string, hint?: string): ReactNode => (
    <MenuItem key={name} checked={name === view} hint={hint} onSelect={() => onChoose(name)}>
      {name}
    </MenuItem>
  );
  const label = view === guess ? `${view} (guessed)` : view;
  return (
    <Menu
      trigger={
        <Button variant="quiet" aria-label={`Show as: ${label}`}>
          {label}
          <ChevronDown size={14} aria-hidden />
        </Button>
      }
    >
      <MenuLabel>Show as</MenuLabel>
      {offered.map((name) =>
        item(name, Object.values<string>(VIEWS).includes(name) ? undefined : 'Text'),
      )}
      <MenuSeparator />
      <MenuLabel>Text in another encoding</MenuLabel>
      {TEXT_ENCODINGS.filter(([name]) => !offered.includes(name)).map(([name, use]) =>
        item(name, use),
      )}
    </Menu>
  );
}
