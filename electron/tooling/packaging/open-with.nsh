; Offers Intray under Open with for mail files, and leaves their default program as it is.

!define MAIL_CLASS "Intray.Message"
!define MAIL_CLASS_KEY "Software\Classes\${MAIL_CLASS}"

!macro announceAssociations
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; SHCNE_ASSOCCHANGED
!macroend

!macro customInstall
  WriteRegStr SHELL_CONTEXT "${MAIL_CLASS_KEY}" "" "Email message"
  WriteRegStr SHELL_CONTEXT "${MAIL_CLASS_KEY}\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  WriteRegStr SHELL_CONTEXT "${MAIL_CLASS_KEY}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  WriteRegStr SHELL_CONTEXT "Software\Classes\.msg\OpenWithProgids" "${MAIL_CLASS}" ""
  WriteRegStr SHELL_CONTEXT "Software\Classes\.eml\OpenWithProgids" "${MAIL_CLASS}" ""
  !insertmacro announceAssociations
!macroend

!macro customUnInstall
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.msg\OpenWithProgids" "${MAIL_CLASS}"
  DeleteRegValue SHELL_CONTEXT "Software\Classes\.eml\OpenWithProgids" "${MAIL_CLASS}"
  DeleteRegKey SHELL_CONTEXT "${MAIL_CLASS_KEY}"
  !insertmacro announceAssociations
!macroend
