// electron-builder's installer needs a Windows Electron, so its script runs inside a small one of ours.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT } from '../../scripts/project.mjs';
import { windowsPath } from '../../scripts/wine.mjs';
import { ARCHIVE_FORMATS } from '../../shared/archive-format.js';
import { expect, test } from '../e2e/support/fixtures.js';

const CLASSES = 'HKEY_LOCAL_MACHINE\\Software\\Classes';

/** Compiles the commands of a section as a silent Windows program. */
function compile(program: string, section: string): string {
  const script = `Target amd64-unicode
    OutFile "${program}"
    SilentInstall silent
    !define APP_EXECUTABLE_FILENAME Tarsier.exe
    !include "${join(PROJECT, 'scripts/open-with.nsh')}"
    Section
      SetShellVarContext all
      StrCpy $INSTDIR $EXEDIR
      ${section}
    SectionEnd\n`;
  // As in electron-builder, a warning is an error.
  execFileSync('makensis', ['-WX', '-V2', '-'], { input: script, encoding: 'utf8' });
  return program;
}

function wine(...args: string[]): void {
  expect(spawnSync('wine', args, { stdio: 'ignore' }).status, args.join(' ')).toBe(0);
}

/** Every value under Classes, as `key: name=data`. */
function registry(folder: string): string[] {
  const file = join(folder, 'classes.reg');
  wine('reg', 'export', CLASSES, windowsPath(file), '/y');
  return readFileSync(file, 'utf16le')
    .split('\r\n\r\n')
    .flatMap((block) => {
      const [key, ...values] = block.split('\r\n');
      return values.map((value) => `${key!.slice(CLASSES.length + 2, -1)}: ${value}`);
    });
}

test('Explorer’s verbs are added, start the app, and are all that is removed', ({ folder }) => {
  const app = join(folder, 'Program Files');
  mkdirSync(app);
  const install = compile(join(app, 'install.exe'), '!insertmacro customInstall');
  const uninstall = compile(join(app, 'uninstall.exe'), '!insertmacro customUnInstall');
  const record = 'FileOpen $0 "$EXEDIR\\started" w\nFileWriteUTF16LE $0 $CMDLINE\nFileClose $0';
  compile(join(app, 'Tarsier.exe'), record);

  // Another program has values in the same keys, and an earlier run may have been cut short.
  const others = [
    '.gz\\OpenWithProgids',
    'SystemFileAssociations\\.gz\\shell\\other',
    '*\\shell\\other',
  ];
  const writes = others.map((key) => `WriteRegStr HKLM "Software\\Classes\\${key}" Other ""`);
  wine(compile(join(app, 'other.exe'), `!insertmacro customUnInstall\n${writes.join('\n')}`));
  const before = registry(folder);
  wine(install);
  const added = registry(folder).filter((value) => !before.includes(value));

  const builder = readFileSync(join(PROJECT, 'electron-builder.yml'), 'utf8');
  const extensions = builder.match(/(?<=ext: \[).*(?=\])/g)!.flatMap((list) => list.split(', '));
  const formats = Object.values(ARCHIVE_FORMATS);
  expect(extensions).toEqual(expect.arrayContaining(formats.flatMap((row) => row.extensions)));
  const extract = (extension: string) =>
    `SystemFileAssociations\\.${extension}\\shell\\Tarsier.ExtractHere`;
  expect(added).toEqual(
    expect.arrayContaining([
      ...extensions.map((extension) => `${extract(extension)}: @="Extract Here"`),
      '*\\shell\\Tarsier.Create: @="Create Archive…"',
      'Directory\\shell\\Tarsier.Create: @="Create Archive…"',
      '.gz\\OpenWithProgids: "Tarsier.Archive"=""',
      '.zip\\OpenWithProgids: "Tarsier.Archive"=""',
    ]),
  );
  // The unnamed value of an extension's own key says which program opens it.
  expect(added.filter((value) => /^\.\w+: @=/.test(value))).toEqual([]);

  // Wine's shell looks for verbs in neither place, so a class of its own is pointed at each.
  const chosen = join(folder, 'my café.tgz');
  writeFileSync(chosen, '');
  const verbs = { '--extract-here': extract('tgz'), '--create': '*\\shell\\Tarsier.Create' };
  for (const [flag, key] of Object.entries(verbs)) {
    const click = `ReadRegStr $0 HKCR "${key}\\command" ""
      WriteRegStr HKCR ".tgz" "" Clicked
      WriteRegStr HKCR "Clicked\\shell\\click\\command" "" $0
      ExecShellWait click "${windowsPath(chosen)}"
      DeleteRegKey HKCR Clicked
      DeleteRegValue HKCR ".tgz" ""`;
    wine(compile(join(app, 'click.exe'), click));
    expect(readFileSync(join(app, 'started'), 'utf16le').trim()).toBe(
      `"${windowsPath(app)}\\Tarsier.exe" ${flag} -- "${windowsPath(chosen)}"`,
    );
  }

  wine(uninstall);
  expect(registry(folder)).toEqual(before);
});
