@echo off
rem The intray command of the Windows build.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\Intray.exe" "%~dp0..\resources\app.asar\dist\intray.cjs" %*
exit /b %errorlevel%
