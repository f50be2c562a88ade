import { byteString, fromText, globPattern, isAscii, toText } from '../../../engine/base/index.js';
import { plain } from './name-keys.js';

const GLOB_MARKS = /[*?]|\[.+\]|\{.*,.*\}/;

/**
 * Matches what the user typed into the filter. Plain text matches any part of a name, and a glob
 * the whole of it. With a slash in it, either is about the end of the path; with one at its end,
 * about folders.
 */
export class NamePattern {
  readonly wantsFolders: boolean;

  // These hold the text up to its last slash and the text after it, both in the form of keys.
  private readonly folders: string;
  private readonly name: string;
  /** This is set for the commonest glob, as in `*.png`, which needs no regular expression. */
  private readonly ending: string | undefined;
  private readonly nameGlob: RegExp | undefined;
  private readonly pathGlob: RegExp | undefined;

  constructor(text: string) {
    const pattern = plain(text)
      .replace(/^\.\//, '/')
      .replace(/(?<=.)\/$/, '');
    const cut = pattern.lastIndexOf('/') + 1;
    const name = pattern.slice(cut);
    this.wantsFolders = text.length > 1 && text.endsWith('/');
    this.folders = fromText(pattern.slice(0, cut));
    this.name = fromText(name);
    if (!GLOB_MARKS.test(pattern)) return;

    if (cut > 0) this.pathGlob = globPattern(pattern.startsWith('/') ? pattern : `**/${pattern}`);
    if (/^\*+[\w.-]*$/.test(name)) this.ending = name.replaceAll('*', '');
    // The last slash may lie within braces or brackets.
    else this.nameGlob = globPattern(/[{[].*\//.test(pattern) ? '*' : name || '*');
  }

  /**
   * Gives a test for keys that lie one after another in `keys`. It must be asked about them in that
   * order.
   */
  within(keys: string, folderPath: () => string): (start: number, end: number) => boolean {
    const { folders, name, ending, nameGlob, pathGlob } = this;
    const asText = (bytes: string): string => toText(byteString(bytes));
    const keyText = isAscii(keys) ? (key: string): string => key : asText;
    let found = -1;
    return (start, end) => {
      // A name such as `[id].tsx` is found by its text, although that reads as a glob.
      if (found < start) {
        const next = keys.indexOf(name, start);
        found = next < 0 ? Infinity : next;
      }
      if (found + name.length <= end) {
        if (folders === '' || (found === start && folderPath().endsWith(folders))) return true;
      }
      const nameFits =
        ending === undefined
          ? nameGlob?.test(keyText(keys.slice(start, end))) === true
          : end - start >= ending.length && keys.startsWith(ending, end - ending.length);
      return nameFits && (pathGlob?.test(asText(folderPath() + keys.slice(start, end))) ?? true);
    };
  }
}
