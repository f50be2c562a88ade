; What the Windows installer adds to Explorer's menus, and its uninstaller takes away.

!macro addVerb class verb label switch
  WriteRegStr SHCTX "Software\Classes\${class}\shell\${verb}" "" "${label}"
  WriteRegStr SHCTX "Software\Classes\${class}\shell\${verb}" "Icon" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}",0'
  ; Without this, Explorer hides the verb when more than 15 items are selected.
  WriteRegStr SHCTX "Software\Classes\${class}\shell\${verb}" "MultiSelectModel" "Player"
  ; Or a double click on a file that nothing else opens would run it.
  WriteRegStr SHCTX "Software\Classes\${class}\shell\${verb}" "NeverDefault" ""
  WriteRegStr SHCTX "Software\Classes\${class}\shell\${verb}\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" ${switch} -- "%1"'
!macroend

; The keys above the verb belong to every program, and stay.
!macro removeVerb class verb
  DeleteRegKey SHCTX "Software\Classes\${class}\shell\${verb}"
!macroend

; A verb under SystemFileAssociations is shown whichever program opens the type.
!macro addExtractHere extension
  !insertmacro addVerb "SystemFileAssociations\.${extension}" Tarsier.ExtractHere "Extract Here" --extract-here
!macroend

!macro removeExtractHere extension
  !insertmacro removeVerb "SystemFileAssociations\.${extension}" Tarsier.ExtractHere
!macroend

; The types that electron-builder.yml gives to Tarsier.
!macro forTarballs action
  !insertmacro ${action} tar
  !insertmacro ${action} tgz
  !insertmacro ${action} txz
  !insertmacro ${action} tzst
  !insertmacro ${action} tbz
  !insertmacro ${action} tbz2
!macroend

; The types that stay with the program that opens them.
!macro forOtherArchives action
  !insertmacro ${action} gz
  !insertmacro ${action} xz
  !insertmacro ${action} zst
  !insertmacro ${action} bz2
  !insertmacro ${action} zip
  !insertmacro ${action} 7z
  !insertmacro ${action} rar
  !insertmacro ${action} deb
  !insertmacro ${action} cpio
  !insertmacro ${action} rpm
  !insertmacro ${action} iso
  !insertmacro ${action} cab
!macroend

; Offers Tarsier for a type that may be an archive, without taking it from the program that opens it.
!macro offer extension
  WriteRegStr SHCTX "Software\Classes\.${extension}\OpenWithProgids" "Tarsier.Archive" ""
  !insertmacro addExtractHere ${extension}
!macroend

!macro withdraw extension
  DeleteRegValue SHCTX "Software\Classes\.${extension}\OpenWithProgids" "Tarsier.Archive"
  !insertmacro removeExtractHere ${extension}
!macroend

!macro customInstall
  !insertmacro forOtherArchives offer
  !insertmacro forTarballs addExtractHere
  !insertmacro addVerb * Tarsier.Create "Create Archive${U+2026}" --create
  !insertmacro addVerb Directory Tarsier.Create "Create Archive${U+2026}" --create
!macroend

!macro customUnInstall
  !insertmacro forOtherArchives withdraw
  !insertmacro forTarballs removeExtractHere
  !insertmacro removeVerb * Tarsier.Create
  !insertmacro removeVerb Directory Tarsier.Create
!macroend
