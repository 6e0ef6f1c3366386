# Build with `npm run package` or `npm run release`: they add the settings that depend on the system and on the
# Electron in use (electron/tooling/packaging/settings.ts).
appId: app.intray.desktop
productName: Intray
artifactName: ${name}-${version}-${os}-${arch}.${ext}
icon: electron/tooling/packaging/icon.svg
publish: null

directories:
  output: release
  buildResources: electron/tooling/packaging

extraMetadata:
  main: dist/packaged-entry.mjs

# Both native modules ship Node-API binaries, which need no rebuild for Electron.
npmRebuild: false
asar:
  smartUnpack: false # unpacks only the binaries, so that the integrity check covers every script
asarUnpack: "**/*.node"
files:
  - dist/**
  - "!dist/.sources"
  - "!dist/*.cache" # for the V8 of the Node that built it
  - "!node_modules/better-sqlite3/{deps,src}"
  - "!node_modules/koffi/{doc,lib,vendor}"
  - "!node_modules/node-addon-api"

electronFuses:
  runAsNode: false # but on in Windows builds, whose command line depends on it
  enableCookieEncryption: false # there are no cookies, and it would ask for the keychain at every first start
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true

win:
  target: [nsis, zip] # the ZIP runs from any folder, for staff who may not install programs
  extraFiles:
    - from: electron/tooling/packaging/intray.cmd
      to: bin/intray.cmd

# Silent install: `intray-VERSION-win-x64.exe /S /allusers`.
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # Registers Open with for .msg and .eml. `fileAssociations` would also take the double-click away from Outlook.
  include: electron/tooling/packaging/open-with.nsh

mac:
  target: dmg
  category: public.app-category.productivity
  hardenedRuntime: true
  extraResources:
    - from: electron/tooling/packaging/intray.sh
      to: bin/intray
  fileAssociations:
    - { ext: msg, name: Outlook message, role: Viewer, rank: Alternate }
    - { ext: eml, name: Email message, role: Viewer, rank: Alternate }

linux:
  target: [deb, tar.gz]
  category: Office
  executableName: intray-app
  maintainer: The Intray contributors
  extraFiles:
    - from: electron/tooling/packaging/intray.sh
      to: bin/intray
  fileAssociations:
    - { ext: msg, name: Outlook message, mimeType: application/vnd.ms-outlook }
    - { ext: eml, name: Email message, mimeType: message/rfc822 }

deb:
  fpm: [electron/tooling/packaging/intray.sh=/usr/bin/intray]
