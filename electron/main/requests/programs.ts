const PROGRAM_EXTENSIONS = new Set(
  [
    // Windows programs, installers and their disk images
    'exe com scr pif cpl dll ocx msi msp mst msu msix msixbundle appx appxbundle appinstaller application appref-ms',
    'gadget xbap vsto xll xla xlam ppam wll diagcab diagcfg diagpkg iso img vhd vhdx ade adp mde accde',
    // Windows scripts, and files that run or change something when opened
    'bat cmd vb vbs vbe js jse ws wsf wsh wsc sct hta chm hlp ps1 ps1xml ps2 psc1 psd1 psm1 msh msc reg inf ins',
    'lnk url website scf shb shs rdp wsb iqy slk settingcontent-ms library-ms search-ms searchconnector-ms theme',
    'themepack ahk au3',
    // macOS and Linux
    'app command terminal tool workflow action scpt applescript pkg mpkg dmg fileloc inetloc webloc mobileconfig',
    'sh bash zsh csh ksh fish run appimage desktop deb rpm snap flatpakref',
    // Any system
    'jar jnlp py pyw pyc pyz pyzw pl rb php tcl lua mjs cjs',
  ].flatMap((line) => line.split(' ')),
);

const PROGRAM_TYPES = /executable|msdownload|dosexec|x-elf|mach-binary|shellscript|x-sh$/;

/** Whether opening the file could run it. Without an extension the system decides by content, so that counts too. */
export function mayBeProgram(fileName: string, mediaType: string): boolean {
  const extension = /\.([^.]+)$/.exec(fileName)?.[1]?.toLowerCase();
  return extension === undefined || PROGRAM_EXTENSIONS.has(extension) || PROGRAM_TYPES.test(mediaType);
}
