/**
 * Linux, macOS or Windows runs, installs or follows a file with one of these extensions when it is
 * opened.
 */
const EXTENSIONS = new Set(
  `action apk app appimage application appref-ms appx bash bat bin cab chm cmd com command cpl csh
   deb desktop diagcab dll dmg exe fileloc flatpak flatpakref gadget hta inetloc inf iso jar jnlp js
   jse ksh library-ms lnk mpkg msc msh msi msix msp pif pkg pl prefpane ps1 psm1 py pyc pyw pyz rb
   reg rpm run scf scpt scr sct settingcontent-ms sh snap terminal tool url vb vbe vbs webloc workflow
   ws wsc wsf wsh xll zsh`.split(/\s+/),
);

/**
 * These bytes, in hexadecimal, start a script (`#!`), ELF, a Windows program and three kinds of
 * Mach-O.
 */
const MAGIC = ['2321', '7f454c46', '4d5a', 'cffaedfe', 'cefaedfe', 'cafebabe'];

/** Says whether opening a file could run code, on any system. `file` is undefined for a folder. */
export function mayRun(name: string, file?: { mode: number; head: Buffer }): boolean {
  // Windows ignores trailing dots and spaces.
  const extension = /\.([^.]+?)[. ]*$/.exec(name)?.[1]?.toLowerCase() ?? '';
  if (EXTENSIONS.has(extension)) return true;
  if (file === undefined) return false;
  const head = file.head.toString('hex');
  return (file.mode & 0o111) !== 0 || MAGIC.some((magic) => head.startsWith(magic));
}
