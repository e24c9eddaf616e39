@echo off
rem Runs trophsim with the JVM flags it needs. Honours JAVA_HOME and JAVA_OPTS.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
"%JAVA%" "@%~dp0..\jvm.options" %JAVA_OPTS% -jar "%~dp0..\trophsim.jar" %*
if %ERRORLEVEL%==9009 echo Error: Java was not found. Install Java 17 or later, or set JAVA_HOME to it. 1>&2
exit /b %ERRORLEVEL%
