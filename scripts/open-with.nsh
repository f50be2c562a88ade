; Offers Tarsier under "Open with" for compressed files, which may be tarballs, without taking them
; from the program that opens them now.

!macro offer extension
  WriteRegStr SHCTX "Software\Classes\.${extension}\OpenWithProgids" "Tarsier.Archive" ""
!macroend

!macro withdraw extension
  DeleteRegValue SHCTX "Software\Classes\.${extension}\OpenWithProgids" "Tarsier.Archive"
!macroend

!macro customInstall
  !insertmacro offer gz
  !insertmacro offer xz
  !insertmacro offer zst
  !insertmacro offer bz2
!macroend

!macro customUnInstall
  !insertmacro withdraw gz
  !insertmacro withdraw xz
  !insertmacro withdraw zst
  !insertmacro withdraw bz2
!macroend
