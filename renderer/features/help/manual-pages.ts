// The manual is the project's docs/ folder, built into the page so that it needs no network.

const FILES = import.meta.glob<string>(
  ['../../../docs/*.md', '!**/{architecture,development}.md'],
  { query: '?raw', import: 'default', eager: true },
);

/** The pages about the window come first, and the others follow by name. */
const FIRST = [
  'app.md',
  'browsing.md',
  'dragging.md',
  'inspector.md',
  'tools.md',
  'stacks.md',
  'safety.md',
  'formats.md',
  'zip.md',
];

export interface ManualPage {
  readonly file: string;
  readonly title: string;
  readonly markdown: string;
}

/** Names a page, or a heading in one. */
export interface Destination {
  readonly page: ManualPage;
  readonly anchor?: string | undefined;
}

function rankOf({ file }: ManualPage): number {
  return FIRST.includes(file) ? FIRST.indexOf(file) : FIRST.length;
}

export const PAGES: readonly ManualPage[] = Object.entries(FILES)
  .map(([path, markdown]) => {
    const file = path.slice(path.lastIndexOf('/') + 1);
    return { file, title: /^# (.*)/.exec(markdown)?.[1] ?? file, markdown };
  })
  .sort((a, b) => rankOf(a) - rankOf(b));

/** Returns where a link on a page leads, if that is within the manual. */
export function destinationOf(href: string, from: ManualPage): Destination | undefined {
  const [file, anchor] = href.split('#');
  const page = file === '' ? from : PAGES.find((other) => other.file === file);
  return page && { page, anchor };
}

/** Returns the name by which links refer to a heading. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}
