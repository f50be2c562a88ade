/** Lists the ways in which an archive can be whole, and still not what the standard says. */
export const ODDITIES = {
  unpadded: 'The archive ends with its last file’s content, with no padding and no end marker.',
  'bare-pax-record': 'A pax record has no “=”, and was ignored.',
  'solaris-metadata': 'Solaris access lists or attributes are stored, and are not extracted.',
} as const;

export type Oddity = keyof typeof ODDITIES;
