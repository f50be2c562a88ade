appId: app.tarsier.Tarsier
productName: Tarsier
copyright: Copyright © The Tarsier developers
icon: assets/icon.png
artifactName: ${name}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: assets
# The app never looks for updates.
publish: null

# The build lists the scripts that the app can load, which leaves out the library.
extends: file:dist/app-files.json
files:
  - assets/window-icon.png
  - dist/preload.cjs
  - dist/renderer
  # All other packages are bundled. Of these addons, the rest serves only to compile them.
  - '!node_modules/**/*'
  - node_modules/zstd-napi/{package.json,binding.js,build/Release/binding.node}
  - node_modules/koffi/{package.json,index.cjs,src/koffi/index.cjs,src/koffi/src/static.cjs}
  - node_modules/@koromix/koffi-${platform}-${arch}/{package.json,index.js,${platform}_*/koffi.node}
asarUnpack:
  - '**/*.node'
extraResources:
  - LICENSE
  - from: dist/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
# The addons use Node-API, so what npm installed works on any Electron of the same platform.
npmRebuild: false
electronLanguages: [en, en-US]

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # The app keeps no cookies, and encrypting them would have macOS ask for the keychain.
  enableCookieEncryption: false
  resetAdHocDarwinSignature: true

# On Linux electron-builder makes only the app's folder, and scripts/packages does the rest.
linux:
  target: dir
  category: Utility

# macOS and Windows go by the last extension alone, so `.tar.gz` cannot be told from any other `.gz`.
mac:
  target: dmg
  category: public.app-category.utilities
  fileAssociations:
    - ext: [tar, tgz, txz, tzst, tbz, tbz2]
      name: Tar archive
    - ext: [gz, xz, zst, bz2]
      name: Compressed tar archive
      rank: Alternate
    - ext: [zip, 7z, rar, deb, cpio, rpm, iso, cab]
      name: Archive
      role: Viewer
      rank: Alternate

win:
  target: nsis
  fileAssociations:
    - ext: [tar, tgz, txz, tzst, tbz, tbz2]
      name: Tarsier.Archive
      description: Tar archive
nsis:
  oneClick: false
  # Only an installation for all users can register file types.
  perMachine: true
  include: scripts/open-with.nsh
