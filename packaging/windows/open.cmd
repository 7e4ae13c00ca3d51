@echo off
rem Opens a command prompt in this folder, in which sideport works from any other folder too.
set "PATH=%~dp0;%PATH%"
cd /d "%~dp0"
echo Type sideport to list its commands, or try: sideport check pcb42730
cmd /k
