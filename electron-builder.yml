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

# The build lists the scripts that the app can load, which leaves out the command line and the library.
extends: file:dist/app-files.json
files:
  - assets/window-icon.png
  - dist/preload.cjs
  - dist/renderer
  # All other packages are bundled. Of this one, the rest serves only to compile it.
  - '!node_modules/**/*'
  - node_modules/zstd-napi/{package.json,binding.js,build/Release/binding.node}
asarUnpack:
  - '**/*.node'
extraResources:
  - LICENSE
  - from: dist/THIRD-PARTY-NOTICES.txt
    to: THIRD-PARTY-NOTICES.txt
# The one addon uses Node-API, so what npm installed works on any Electron of the same platform.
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

linux:
  target: [AppImage, deb]
  category: Utility;Archiving;Compression
  synopsis: Look inside, check, extract and create tar archives
  maintainer: The Tarsier developers
  syncDesktopName: true
  # Linux knows a tarball from any other compressed file, by these types.
  mimeTypes:
    - application/x-tar
    - application/x-compressed-tar
    - application/x-xz-compressed-tar
    - application/x-zstd-compressed-tar
    - application/x-bzip-compressed-tar
    - application/x-bzip2-compressed-tar
    - application/x-lz4-compressed-tar
    - application/x-lzip-compressed-tar
    - application/x-lzma-compressed-tar
    - application/x-tzo
    - application/x-tarz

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
