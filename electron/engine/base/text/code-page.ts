import { decodeAll, encodingNamed } from './encoding.js';

const WESTERN = 'windows-1252';
const CENTRAL_LETTERS = ['ąćęłńóśźż', 'áäčďéěíĺľňóôŕřšťúůýž', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž'];

/** For each Latin code page, the commonest first: the accented letters of each of its languages. */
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

/** Signs that text in any language holds. */
const COMMON_SIGNS = /[\0-\x7f\xa0«»©®°§€£–—…‘’“”„•]/g;

/** What a wrong code page makes of letters: undefined bytes, controls and box drawing. */
const NONSENSE = /[\ufffd\x80-\x9f\u2500-\u259f\p{Co}]/gu;

const EXCERPT_BYTES = 4096;

/** The likeliest legacy encoding of bytes that are not UTF-8. Short texts can be guessed wrong. */
export function guessCodePage(sample: Buffer): Promise<string> {
  const excerpt = telltaleLines(sample.toString('latin1'));
  const bytes = Buffer.from(excerpt, 'latin1');
  return looksLatin(excerpt) ? byAlphabet(bytes) : byStatistics(bytes);
}

/** The lines that are not ASCII: in source code, the rest would drown them. */
function telltaleLines(text: string): string {
  let excerpt = '';
  for (const line of text.split(/[\r\n]+/)) {
    if (/[\x80-\xff]/.test(line)) excerpt += `${line}\n`;
    if (excerpt.length >= EXCERPT_BYTES) break;
  }
  return excerpt;
}

/** Accents stand alone or in pairs among ASCII letters; other scripts make long runs of high bytes. */
function looksLatin(text: string): boolean {
  const high = text.match(/[\x80-\xff]/g)?.length ?? 0;
  const inRuns = text.match(/[\x80-\xff]{3,}|(?:[\x80-\xff][@-~]){3,}/g)?.join('').length ?? 0;
  return inRuns < high / 2;
}

/** Statistics need pages of text to tell Latin code pages apart; a few accents are enough here. */
async function byAlphabet(bytes: Buffer): Promise<string> {
  let best = { name: WESTERN, misfits: Infinity };
  for (const [name, alphabets] of Object.entries(ALPHABETS)) {
    const text = decodeAll(await encodingNamed(name), bytes).toLowerCase();
    const letters = text.replace(COMMON_SIGNS, '');
    const counts = alphabets.map((fit) => letters.replace(new RegExp(`[${fit}]`, 'g'), '').length);
    // A list of names mixes languages, so a rival must fit far better than the code page before.
    const misfits = Math.min(...counts);
    if (misfits < best.misfits / 2) best = { name, misfits };
  }
  return best.name;
}

async function byStatistics(bytes: Buffer): Promise<string> {
  const { analyse } = await import('chardet');
  for (const { name } of analyse(bytes)) {
    if (name in ALPHABETS || /^(ASCII|UTF|ISO-2022|ISO-8859-[19]$)/.test(name)) continue;
    const nonsense = decodeAll(await encodingNamed(name), bytes).match(NONSENSE)?.length ?? 0;
    // The sample may end in the middle of a character.
    if (nonsense <= bytes.length / 1000) return name;
  }
  return WESTERN;
}
