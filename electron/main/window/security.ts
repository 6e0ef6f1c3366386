import { app, type Session } from 'electron';
import { isInReader, MAIL_FRAME_URL, SCHEME } from '../../contract/addresses.ts';

const LOCAL_SCHEMES = [`${SCHEME}:`, 'data:', 'blob:', 'devtools:'];

/** Call before the app is ready. */
export function restrictEveryPage(): void {
  // Look-ups are not requests, so the filter below would miss them. The engine has Node's resolver, not this one.
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-frame-navigate', (event) => {
      if (event.isMainFrame || !(event.url === MAIL_FRAME_URL || isInReader(event.url))) event.preventDefault();
    });
  });
}

export function restrictSession(session: Session): void {
  session.setSpellCheckerLanguages([]);
  session.setSpellCheckerEnabled(false);
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.setPermissionCheckHandler(() => false);
  session.on('will-download', (event) => event.preventDefault());
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !LOCAL_SCHEMES.some((scheme) => url.startsWith(scheme)) }),
  );
}
