import './stack.css';
import { ChevronDown, Container, Layers } from 'lucide-react';
import type { ReactNode } from 'react';
import { countOf, formatSize } from '../../../shared/format.js';
import type { StackStatus, StackView } from '../../../shared/ipc/stack-calls.js';
import { visibleText } from '../../../shared/visible-text.js';
import { api } from '../../ipc/api.js';
import { perform } from '../../state/announcements.js';
import { mayLeaveArchive } from '../../state/close-guard.js';
import { Banner } from '../../ui/banner.js';
import { Button } from '../../ui/button.js';
import { Menu, MenuItem, MenuLabel, MenuSeparator } from '../../ui/menu.js';

function show(view: StackView): void {
  perform(mayLeaveArchive().then((may) => (may ? api.setStackView(view) : undefined)));
}

/** Offers the trees that a stack or a saved container image has, and says which one is shown. */
export function StackBar({ stack }: { stack: StackStatus }): ReactNode {
  const { view, images, layers, notes } = stack;
  const isImage = view.image || images.length > 0;
  const Icon = isImage ? Container : Layers;
  const remark = remarkOn(stack);
  return (
    <>
      <div className="stack-bar" role="group" aria-label={isImage ? 'Container image' : 'Stack'}>
        <Icon size={16} className="muted" aria-hidden />
        <span className="stack-title">{isImage ? 'Container image' : 'Opened together'}</span>
        {isImage && <ViewSwitch stack={stack} />}
        {view.image && images.length > 1 && <ImageMenu stack={stack} />}
        {layers.length > 0 && <LayerMenu stack={stack} />}
        <span className="stack-remark muted truncate" title={remark}>
          {remark}
        </span>
      </div>
      {notes.map((note) => (
        <Banner key={note} tone="note">
          {visibleText(note)}
        </Banner>
      ))}
    </>
  );
}

function remarkOn({ view, images, layers, deleted }: StackStatus): string {
  const [only] = images.length === 1 ? images : [];
  if (view.layer === undefined) {
    if (!view.image && images.length > 1) return countOf(images.length, 'image');
    return visibleText(only ?? '');
  }
  const command = layers[view.layer - 1]?.command;
  return [
    deleted > 0 && `${countOf(deleted, 'entry', 'entries')} deleted later`,
    command !== undefined && visibleText(command),
  ]
    .filter(Boolean)
    .join(' · ');
}

function ViewSwitch({ stack: { view, images } }: { stack: StackStatus }): ReactNode {
  const choice = (label: string, to: StackView): ReactNode => (
    <Button
      aria-pressed={view.image === to.image}
      onClick={() => {
        if (view.image !== to.image) show(to);
      }}
    >
      {label}
    </Button>
  );
  return (
    <div className="stack-switch">
      {choice('Saved Files', { image: false })}
      {choice('File System', { image: true, tag: images[0] })}
    </div>
  );
}

function Chooser(props: { label: string; value: string; children: ReactNode }): ReactNode {
  const trigger = (
    <Button variant="quiet" className="stack-chooser" aria-label={`${props.label}: ${props.value}`}>
      <span className="truncate">{props.value}</span>
      <ChevronDown size={14} aria-hidden />
    </Button>
  );
  return <Menu trigger={trigger}>{props.children}</Menu>;
}

function ImageMenu({ stack: { view, images } }: { stack: StackStatus }): ReactNode {
  return (
    <Chooser label="Image" value={visibleText(view.tag ?? '')}>
      {images.map((tag) => (
        <MenuItem
          key={tag}
          checked={tag === view.tag}
          onSelect={() => {
            if (tag !== view.tag) show({ image: true, tag });
          }}
        >
          <span className="stack-choice truncate">{visibleText(tag)}</span>
        </MenuItem>
      ))}
    </Chooser>
  );
}

function LayerMenu({ stack: { view, layers } }: { stack: StackStatus }): ReactNode {
  const noun = view.image ? 'layer' : 'archive';
  const all =
    [`One ${noun}`, `Both ${noun}s`][layers.length - 1] ?? `All ${countOf(layers.length, noun)}`;
  const alone = view.layer === undefined ? undefined : layers[view.layer - 1];
  const name = alone && (view.image ? `layer ${alone.number}` : visibleText(alone.name));
  const choose = (layer: number | undefined) => (): void => {
    if (layer !== view.layer) show({ ...view, layer });
  };
  return (
    <Chooser label="Showing" value={name === undefined ? all : `Only ${name}`}>
      <MenuItem checked={alone === undefined} onSelect={choose(undefined)}>
        {all}
      </MenuItem>
      <MenuSeparator />
      <MenuLabel>One alone, with what later ones delete</MenuLabel>
      {layers.map(({ number, name, command, storedBytes }) => (
        <MenuItem
          key={number}
          checked={number === view.layer}
          hint={formatSize(storedBytes)}
          onSelect={choose(number)}
        >
          <span className="stack-number">{number}</span>{' '}
          <span className="stack-choice truncate">{visibleText(command ?? name)}</span>
        </MenuItem>
      ))}
    </Chooser>
  );
}
