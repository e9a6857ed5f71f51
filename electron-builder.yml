appId: org.pinbench.desktop
productName: Pinbench
copyright: Copyright © The Pinbench authors
artifactName: Pinbench-${version}-${os}-${arch}.${ext}
publish: null

directories:
  output: dist
  # Not `resources`: what is named here is left out of the app, which reads boards, plans and firmware from there.
  buildResources: build
icon: resources/icons/icon.png

files:
  - out
  - resources
  - LICENSE
  - '!resources/firmware/!(*.hex)'
  - '!out/main/cli.js'
  - '!**/@libsql/*-musl*/**'
  - '!node_modules/@serialport/bindings-cpp/{src,prebuilds/android-*}'
electronLanguages: [en, en-US]

# serialport and libsql are prebuilt for Node-API. npm installs libsql for this system only, so each is built on its own.
npmRebuild: false
asarUnpack: '**/*.node'
afterPack: scripts/after-pack.mjs

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

win:
  target: [nsis, zip]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true
  # The test records outlive the program.
  deleteAppDataOnUninstall: false

mac:
  target: [dmg]
  minimumSystemVersion: '13.0'
  category: public.app-category.developer-tools
  entitlements: build/entitlements.mac.plist
  # The camera is opened by a helper process.
  entitlementsInherit: build/entitlements.mac.plist
  extendInfo:
    NSCameraUsageDescription: Pinbench looks at the LEDs and the glass of the board under test.
    NSLocalNetworkUsageDescription: Pinbench connects to the bench supply, the camera and the records database that you name.

# A .deb must be given a homepage. package.json's is empty, and the release workflow puts in the repository's address.
linux:
  target: [AppImage, deb]
  # `pinbench` is the command line.
  executableName: pinbench-desktop
  syncDesktopName: true
  category: Development;Electronics
  synopsis: Board test bench
  maintainer: The Pinbench authors
