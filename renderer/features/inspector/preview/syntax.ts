import cmake from 'highlight.js/lib/languages/cmake';
import dockerfile from 'highlight.js/lib/languages/dockerfile';
import dos from 'highlight.js/lib/languages/dos';
import dts from 'highlight.js/lib/languages/dts';
import haskell from 'highlight.js/lib/languages/haskell';
import latex from 'highlight.js/lib/languages/latex';
import powershell from 'highlight.js/lib/languages/powershell';
import { createLowlight, common } from 'lowlight';

const lowlight = createLowlight({
  ...common,
  cmake,
  dockerfile,
  dos,
  dts,
  haskell,
  latex,
  powershell,
});

/** highlight.js knows most extensions by itself. These are the names that it does not. */
const BY_NAME: readonly (readonly [RegExp, string])[] = [
  [/^(gnu)?makefile(\.(am|in))?$|^kbuild$/, 'makefile'],
  [/^cmakelists\.txt$/, 'cmake'],
  [/^(docker|container)file\b/, 'dockerfile'],
  [/^(gem|rake)file$/, 'ruby'],
  [/^(pkgbuild|\.(bashrc|zshrc|profile))$/, 'bash'],
  [/\.(cfg|conf|desktop|service|editorconfig)$/, 'ini'],
  [/\.(htm|vue|xslt)$/, 'xml'],
  [/\.dtsi$/, 'dts'],
  [/\.(jsonl|ipynb)$/, 'json'],
];

function languageOf(name: string, text: string): string | undefined {
  const lower = name.toLowerCase();
  const candidates = [
    BY_NAME.find(([pattern]) => pattern.test(lower))?.[1],
    /\.([\w+]+)$/.exec(lower)?.[1],
    /^#! ?\S*\/(?:env +(?:-S +)?)?([a-z]+)/.exec(text)?.[1]?.replace(/^node$/, 'js'),
    text.startsWith('<?xml') ? 'xml' : undefined,
  ];
  return candidates.find((language) => language !== undefined && lowlight.registered(language));
}

/** Lists the few colours that the preview has, and the scopes of highlight.js that take each. */
const SCOPES = {
  comment: 'comment quote',
  keyword: 'keyword doctag name selector-tag',
  string: 'string regexp addition code link',
  number: 'number literal symbol bullet attr attribute variable template-variable',
  title: 'title section selector-class selector-id',
  type: 'type built_in meta',
  deletion: 'deletion',
  plain: 'subst params',
};

export type Colour = keyof typeof SCOPES;

const COLOURS = new Map<string, Colour>(
  Object.entries(SCOPES).flatMap(([colour, scopes]) =>
    scopes.split(' ').map((scope) => [`hljs-${scope}`, colour as Colour] as const),
  ),
);

/** A text is cut into runs of one colour, each of which ends where the next begins. */
export interface Runs {
  readonly ends: readonly number[];
  readonly colours: readonly Colour[];
}

type Nodes = ReturnType<typeof lowlight.highlight>['children'];

/** Colours a text, or returns undefined for a file whose language is not known. */
export function colourText(name: string, text: string): Runs | undefined {
  const language = languageOf(name, text);
  if (language === undefined) return undefined;
  const ends: number[] = [];
  const colours: Colour[] = [];
  let at = 0;
  const walk = (nodes: Nodes, colour: Colour): void => {
    for (const node of nodes) {
      if (node.type === 'element') {
        const [scope = ''] = node.properties.className as string[];
        walk(node.children, COLOURS.get(scope) ?? colour);
      } else if (node.type === 'text') {
        if (colours.at(-1) !== colour) colours.push(colour);
        ends[colours.length - 1] = at += node.value.length;
      }
    }
  };
  walk(lowlight.highlight(language, text).children, 'plain');
  return { ends, colours };
}
