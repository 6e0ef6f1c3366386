/** The settings that the page may change by itself. Folders are only ever chosen in the system's dialog. */
export interface Preferences {
  /** On Windows, leaves Outlook's drags to Chromium. */
  useChromiumDrops: boolean;
}

export interface KeyRing {
  /** False where the system would keep the keys as plain text. */
  canRemember: boolean;
  names: string[];
}
