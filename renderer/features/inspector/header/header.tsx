import './header.css';
import { Binary } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import type { HeaderField, HeaderView } from '../../../../shared/header-view.js';
import { useQuery } from '../../../ipc/use-query.js';
import { EmptyState } from '../../../ui/empty-state.js';
import { Answer } from '../answer.js';
import { Dump } from './dump.js';
import { Explanation } from './explanation.js';
import { fieldAt } from './field-attributes.js';
import { FieldList } from './field-list.js';
import { SectionStrip } from './section-strip.js';

/**
 * Shows an entry's blocks as they are stored, with every byte tied to its field and its meaning.
 */
export function Header({ entry }: { entry: number }): ReactNode {
  const [place, setPlace] = useState<{ entry: number; position: number }>();
  const position = place?.entry === entry ? place.position : undefined;
  const query = useQuery('headerView', { entry, position });
  return (
    <Answer query={query}>
      {(view) =>
        view === null ? (
          <EmptyState icon={Binary} title="There is no header to show">
            Tarsier takes apart the headers of tar and zip. Details has all that is known of this
            entry.
          </EmptyState>
        ) : (
          <Sections view={view} onPosition={(to) => setPlace({ entry, position: to })} />
        )
      }
    </Answer>
  );
}

/**
 * A field is chosen by name, to follow it from entry to entry; the offset tells namesakes apart.
 */
interface Choice {
  readonly name: string;
  readonly offset?: number;
}

function indexOf(fields: readonly HeaderField[], choice: Choice | undefined): number | undefined {
  const exact = fields.findIndex(
    ({ name, offset }) => name === choice?.name && offset === choice.offset,
  );
  const index = exact >= 0 ? exact : fields.findLastIndex(({ name }) => name === choice?.name);
  return index < 0 ? undefined : index;
}

function Sections(props: { view: HeaderView; onPosition: (position: number) => void }): ReactNode {
  const { view, onPosition } = props;
  const { section, position, count } = view;
  const { fields } = section;
  const [fold, setFold] = useState(true);
  const [choice, setChoice] = useState<Choice>();
  const [hovered, setHovered] = useState<number>();
  const chosen = indexOf(fields, choice);
  const active = hovered ?? chosen;

  // A chosen field comes into view: in the bytes or in the list, whichever has the focus.
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    body.current
      ?.querySelector(`:focus [data-field="${String(chosen)}"]`)
      ?.scrollIntoView({ block: 'nearest' });
  }, [chosen, section]);

  const choose = (index: number): void => {
    setHovered(undefined);
    setChoice(fields[Math.max(0, Math.min(index, fields.length - 1))]);
  };
  const turnTo = (to: number): void => {
    setHovered(undefined);
    if (to >= 0 && to < count) onPosition(to);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = {
      ArrowDown: () => choose((active ?? -1) + 1),
      ArrowUp: () => choose((active ?? fields.length) - 1),
      Home: () => choose(0),
      End: () => choose(fields.length - 1),
      ArrowLeft: () => turnTo(position - 1),
      ArrowRight: () => turnTo(position + 1),
      Escape: () => setChoice(undefined),
    }[event.key];
    if (action === undefined) return;
    event.preventDefault();
    action();
  };

  return (
    <div className="header-view fill" onPointerLeave={() => setHovered(undefined)}>
      <SectionStrip view={view} onPosition={turnTo} fold={fold} onFold={setFold} />
      <div
        ref={body}
        className="header-body"
        onKeyDown={onKeyDown}
        // `pointerover` would also fire when a key scrolls rows under a resting pointer.
        onPointerMove={({ target }) => setHovered((before) => fieldAt(target) ?? before)}
        onClick={({ target }) => {
          const index = fieldAt(target);
          if (index !== undefined) choose(index);
        }}
      >
        <Dump section={section} active={active} fold={fold} />
        <FieldList fields={fields} active={active} chosen={chosen} />
      </div>
      <Explanation
        section={section}
        field={active === undefined ? undefined : fields[active]}
        onFollow={(place) => {
          setChoice({ name: place.field });
          turnTo(place.position);
          // The link goes away, and would take the focus with it.
          body.current?.querySelector<HTMLElement>('[role=listbox]')?.focus();
        }}
      />
    </div>
  );
}
