// Guesses which legacy encoding a text is in, once it is known not to be Unicode.
import { decodeAll, type EncodingLookup, loadEncodings, type TextEncoding } from './encoding.js';

const WESTERN = 'windows-1252';
const CENTRAL_LETTERS = ['ąćęłńóśźż', 'áäčďéěíĺľňóôŕřšťúůýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž'];

/**
 * Each Latin code page has the accented letters of each of its languages. The commonest is first.
 */
const ALPHABETS: Readonly<Record<string, readonly string[]>> = {
  [WESTERN]: [
    'àâçéèêëîïôœùûü',
    'äöüßé',
    'áéíñóúü¿¡',
    'àáâãçéêíóôõú',
    'àèéìòù',
    'åäæöøé',
    'áæðéíóöúýþ',
  ],
  'windows-1250': CENTRAL_LETTERS,
  'ISO-8859-2': CENTRAL_LETTERS,
  'windows-1254': ['âçğıöşü'],
};

/** Text in any language holds these signs. */
const COMMON_SIGNS = /[\0-\x7f\xa0«»©®°§€£–—…‘’“”„•]/g;

/** A wrong code page turns letters into undefined characters, controls and box drawing. */
const NONSENSE = /[\ufffd\x80-\x9f\u2500-\u259f\p{Co}]/gu;

/** More text than this does not improve a guess. */
export const EXCERPT_BYTES = 4096;

/** Returns the likeliest encoding of the bytes. Short texts can be guessed wrong. */
export type CodePageGuesser = (sample: Buffer) => TextEncoding;

export async function loadCodePageGuesser(): Promise<CodePageGuesser> {
  const [lookUp, { analyse }] = await Promise.all([loadEncodings(), import('chardet')]);
  return (sample) => {
    const excerpt = nonAsciiLines(sample.toString('latin1'));
    const bytes = Buffer.from(excerpt, 'latin1');
    if (looksLatin(excerpt)) return lookUp(byAlphabet(bytes, lookUp));
    const ranked = analyse(bytes).map(({ name }) => name);
    return lookUp(ranked.find((name) => makesSenseAs(name, bytes, lookUp)) ?? WESTERN);
  };
}

export async function guessCodePage(sample: Buffer): Promise<string> {
  return (await loadCodePageGuesser())(sample).name;
}

export function isLatinCodePage(name: string): boolean {
  return name in ALPHABETS;
}

/** In source code, the lines of plain ASCII would drown the others. */
function nonAsciiLines(text: string): string {
  let excerpt = '';
  for (const line of text.split(/[\r\n]+/)) {
    if (/[\x80-\xff]/.test(line)) excerpt += `${line}\n`;
    if (excerpt.length >= EXCERPT_BYTES) break;
  }
  return excerpt;
}

/**
 * Accents stand alone or in pairs among ASCII letters; other scripts make long runs of high bytes.
 */
function looksLatin(text: string): boolean {
  const high = text.match(/[\x80-\xff]/g)?.length ?? 0;
  const inRuns = text.match(/[\x80-\xff]{3,}|(?:[\x80-\xff][@-~]){3,}/g)?.join('').length ?? 0;
  return high === 0 || inRuns < high / 2;
}

/** Statistics need pages of text to tell Latin code pages apart; a few accents are enough here. */
function byAlphabet(bytes: Buffer, lookUp: EncodingLookup): string {
  let best = { name: WESTERN, misfits: Infinity };
  for (const [name, alphabets] of Object.entries(ALPHABETS)) {
    const text = decodeAll(lookUp(name), bytes).toLowerCase();
    const letters = text.replace(COMMON_SIGNS, '');
    const counts = alphabets.map((fit) => letters.replace(new RegExp(`[${fit}]`, 'g'), '').length);
    // A list of names mixes languages, so a rival must fit far better than the code page before.
    const misfits = Math.min(...counts);
    if (misfits < best.misfits / 2) best = { name, misfits };
  }
  return best.name;
}

function makesSenseAs(name: string, bytes: Buffer, lookUp: EncodingLookup): boolean {
  if (isLatinCodePage(name) || /^(ASCII|UTF|ISO-2022|ISO-8859-[19]$)/.test(name)) return false;
  const nonsense = decodeAll(lookUp(name), bytes).match(NONSENSE)?.length ?? 0;
  // The sample may end in the middle of a character.
  return nonsense <= bytes.length / 1000;
}
