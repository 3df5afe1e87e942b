// The self-extracting file of `--offline` for Windows. NSIS, a maker of installers, builds it from the script below. It
// installs nothing: like the launcher for Linux, it unpacks into the user's cache, once, and runs Deno from there.
//
// No text of the user's stands in the script. Each folder of the cache has an index of its files' sizes and paths, and
// the program's folder has Deno's arguments, in files of UTF-16 lines that the script reads when it runs.

import { join } from "node:path";
import type { ArchiveEntry, Bytes } from "../../ffi/pack/archive.ts";
import { checkWindowsPaths, sha256Of } from "../../ffi/pack/format.ts";
import { writeTree } from "./files.ts";
import { denoArguments, type Launched, mayReadAll } from "./launched.ts";
import { runProgram } from "./subprocess.ts";

/** NSIS cuts a string off at 1,024 characters. */
const LONGEST_LINE = 500;

const SCRIPT = String.raw`
Unicode true
!if /FileExists "@{NSISDIR}/Stubs/zlib-amd64-unicode"
  Target amd64-unicode
!endif
!include LogicLib.nsh
Name program
OutFile launcher.exe
SilentInstall silent
RequestExecutionLevel user
ManifestDPIAware true
; Checking all of the file would slow every start.
CRCCheck off
!if /FileExists icon.ico
  Icon icon.ico
!endif

Var cache
Var folder
Var line

!macro Fail reason
  MessageBox MB_ICONSTOP "Cannot start $EXEFILE: @{reason}"
  SetErrorLevel 126
  Quit
!macroend

!macro SizeOf path size
  StrCpy @{size} -1
  FileOpen $9 "@{path}" r
  @{If} $9 != ""
    FileSeek $9 0 END @{size}
    FileClose $9
  @{EndIf}
!macroend

; Given the size of the index in $0, sets $0 to 1 if all the files of $folder have their sizes, and else to 0.
Function Intact
  !insertmacro SizeOf "$folder\.index" $1
  @{If} $1 != $0
    StrCpy $0 0
    Return
  @{EndIf}
  StrCpy $0 1
  FileOpen $8 "$folder\.index" r
  @{Do}
    FileReadUTF16LE $8 $2
    @{IfThen} $2 == "" @{|} @{Break} @{|}
    FileReadUTF16LE $8 $3
    StrCpy $2 $2 -1
    StrCpy $3 $3 -1
    !insertmacro SizeOf "$folder\$3" $1
    @{IfThen} $1 != $2 @{|} StrCpy $0 0 @{|}
  @{Loop}
  FileClose $8
FunctionEnd

; Opens a file with this sharing, waiting while another process forbids that. The handle is in $7, or -1.
!macro Lock path sharing
  StrCpy $7 "@{path}"
  @{Do}
    System::Call 'kernel32::CreateFileW(w r7, i 0x40000000, i @{sharing}, p 0, i 2, i 0, p 0) p.r5 ?e'
    Pop $6
    @{IfThen} $5 <> -1 @{|} @{Break} @{|}
    @{IfThen} $6 <> 32 @{|} @{Break} @{|}
    Sleep 20
  @{Loop}
  StrCpy $7 $5
!macroend

; Sets $folder to an entry of the cache, which is unpacked from SOURCE unless it is intact.
!macro Need source name indexSize
  StrCpy $folder "$cache\@{name}"
  ; This stays open, so that no other program removes the entry as old.
  !insertmacro Lock "$folder.used" 3
  StrCpy $0 @{indexSize}
  Call Intact
  @{If} $0 = 0
    !insertmacro Lock "$cache\lock" 0
    ; Another first start may have finished while this one waited.
    StrCpy $0 @{indexSize}
    Call Intact
    @{If} $0 = 0
      RMDir /r "$folder.partial"
      SetOutPath "$folder.partial"
      File /r "@{source}/*"
      SetOutPath $cache
      RMDir /r $folder
      ; A virus scanner holds new files open for a moment.
      @{For} $4 1 100
        ClearErrors
        Rename "$folder.partial" $folder
        @{IfNotThen} @{Errors} @{|} @{Break} @{|}
        Sleep 20
      @{Next}
      StrCpy $0 @{indexSize}
      Call Intact
    @{EndIf}
    System::Call 'kernel32::CloseHandle(p r7)'
    @{If} $0 = 0
      !insertmacro Fail "it could not be unpacked into $cache. Make room there, or get a new copy of the file."
    @{EndIf}
  @{EndIf}
!macroend

!macro Append text
  StrCpy $1 @{text}
  System::Call 'kernel32::lstrcatW(p $line, w r1)'
!macroend

Section
  ; Unpacking changes the working folder. This and the command line can be longer than a string of NSIS's.
  System::Alloc 65536
  Pop $R0
  System::Call 'kernel32::GetCurrentDirectoryW(i 32768, p R0)'
  System::Alloc 262144
  Pop $line

  ReadEnvStr $cache LOCALAPPDATA
  @{If} $cache == ""
    StrCpy $cache $LOCALAPPDATA
    System::Call 'kernel32::SetEnvironmentVariableW(w "LOCALAPPDATA", w "$LOCALAPPDATA")'
  @{EndIf}
  StrCpy $cache "$cache\denotk"
  CreateDirectory $cache
  ; Deno takes a comma in a permission's path for a separator. A path's short form has none.
  StrCpy $1 $cache
  System::Call 'shlwapi::StrChrW(w r1, i 44) p.r0'
  @{IfThen} $0 != 0 @{|} GetFullPathName /SHORT $cache $cache @{|}
  !insertmacro Need deno @{DENO} @{DENO_INDEX}
  !insertmacro Append '"$folder\deno.exe"'
  !insertmacro Need program @{PROGRAM} @{PROGRAM_INDEX}
  System::Call 'kernel32::SetCurrentDirectoryW(p R0)'

  ; A line is text after a "+", or "@" for the folder.
  FileOpen $8 "$folder\.arguments" r
  @{Do}
    FileReadUTF16LE $8 $2
    StrCpy $3 $2 1
    @{If} $3 == "+"
      StrCpy $2 $2 -1 1
      !insertmacro Append $2
    @{ElseIf} $3 == "@"
      !insertmacro Append $folder
    @{Else}
      @{Break}
    @{EndIf}
  @{Loop}
  FileClose $8
  System::Call 'kernel32::GetCommandLineW() p.r0'
  System::Call 'shlwapi::PathGetArgsW(p r0) p.r0'
  System::Call 'kernel32::lstrcatW(p $line, p r0)'
  System::Call 'kernel32::SetEnvironmentVariableW(w "DENO_NO_UPDATE_CHECK", w "1")'

  ; Deno ends with the launcher, through a job. What Deno starts stays out of the job, and may outlive both.
  System::Call 'kernel32::CreateJobObjectW(p 0, p 0) p.R1'
  !if @{NSIS_PTR_SIZE} > 4
    !define LIMITS 144
    !define STARTUP "i 104, i 0"
  !else
    !define LIMITS 112
    !define STARTUP "i 68"
  !endif
  System::Call '*(l 0, l 0, i 0x3000, &v124) p.r0'
  System::Call 'kernel32::SetInformationJobObject(p R1, i 9, p r0, i @{LIMITS})'

  ; Deno gets the launcher's standard streams, and a console that has no window.
  System::Call 'kernel32::GetStdHandle(i -10) p.r1'
  System::Call 'kernel32::GetStdHandle(i -11) p.r2'
  System::Call 'kernel32::GetStdHandle(i -12) p.r3'
  !if @{NSIS_PTR_SIZE} > 4
    System::Call '*(@{STARTUP}, &v52, i 0x100, &v16, p r1, p r2, p r3) p.r0'
  !else
    System::Call '*(@{STARTUP}, &v40, i 0x100, &v8, p r1, p r2, p r3) p.r0'
  !endif
  System::Alloc 24
  Pop $R2
  System::Call 'kernel32::CreateProcessW(p 0, p $line, p 0, p 0, i 1, i 0x0c000000, p 0, p 0, p r0, p R2) i.r0 ?e'
  Pop $1
  @{If} $0 = 0
    !insertmacro Fail "Windows refused to run the Deno in $cache, with error $1."
  @{EndIf}
  System::Call '*$R2(p.R3)'
  System::Call 'kernel32::AssignProcessToJobObject(p R1, p R3)'
  System::Call 'user32::AllowSetForegroundWindow(i -1)'
  System::Call 'kernel32::WaitForSingleObject(p R3, i -1)'
  System::Call 'kernel32::GetExitCodeProcess(p R3, *i.r0)'
  @{If} $0 = -1
    ; NSIS takes this code for "none was set".
    System::Call 'kernel32::ExitProcess(i -1)'
  @{EndIf}
  SetErrorLevel $0
SectionEnd
`.replaceAll("@{", "${");

function linesFile(path: string, lines: string[]): ArchiveEntry {
  const units = lines.map((line) => `${line}\n`).join("").split("").map((unit) => unit.charCodeAt(0));
  return { path, bytes: new Uint8Array(Uint16Array.from(units).buffer) };
}

/** A word as Windows' programs read it back: backslashes count double only before a quote. */
const quote = (word: string): string =>
  `"${word.replace(/(\\*)("|$)/g, (_, slashes, end) => slashes + slashes + (end && '\\"'))}"`;

function argumentLines({ preload, main, flags, readable }: Launched): string[] {
  const text = (value: string) => value.match(new RegExp(`.{1,${LONGEST_LINE}}`, "gsu"))!.map((part) => `+${part}`);
  const inFolder = (prefix: string, path: string) => [
    `+ "${prefix}`,
    "@",
    ...text(`\\${path.replaceAll("/", "\\")}"`),
  ];
  return [
    // Nobody could answer a prompt in a console without a window.
    ...text(` ${denoArguments([...new Set([...flags, "--no-prompt"])]).map(quote).join(" ")}`),
    ...readable && !mayReadAll(flags) ? inFolder("--allow-read=", readable) : [],
    "+ --preload",
    ...inFolder("", preload),
    ...inFolder("", main),
    "+ ",
  ];
}

/** Writes what goes into one entry of the cache, and gives the flags that tell the script of it. */
async function stage(scratch: string, kind: string, entries: ArchiveEntry[]): Promise<string[]> {
  const files = entries.filter(({ bytes }) => bytes);
  const index = linesFile(
    ".index",
    files.flatMap(({ path, bytes }) => [`${bytes!.length}`, path.replaceAll("/", "\\")]),
  );
  writeTree(join(scratch, kind), [...entries, index]);
  const hash = await sha256Of(await new Blob([index.bytes!, ...files.map(({ bytes }) => bytes!)]).bytes());
  return [`-D${kind.toUpperCase()}=${kind}-${hash}`, `-D${kind.toUpperCase()}_INDEX=${index.bytes!.length}`];
}

/** Throws unless NSIS is installed. */
export async function checkNsis(): Promise<void> {
  try {
    await runProgram("ask NSIS its version", "makensis", ["-VERSION"], ".");
  } catch (cause) {
    if (!(cause instanceof Deno.errors.NotFound)) throw cause;
    throw new Error(
      "Cannot build for Windows with --offline: that needs makensis on PATH. Install NSIS 3, with `sudo apt-get install nsis`, " +
        "`brew install makensis` or `winget install NSIS.NSIS`.",
    );
  }
}

/** A Windows program that runs `launched` with `deno`. `scratch` is a folder that the caller removes. */
export async function windowsLauncher(
  launched: Launched,
  deno: Bytes,
  icon: Bytes | undefined,
  scratch: string,
): Promise<Bytes> {
  try {
    checkWindowsPaths(launched.entries.map(({ path }) => path));
  } catch (error) {
    throw new Error(`Cannot include a file: ${(error as Error).message}`);
  }
  const folder = Deno.makeTempDirSync({ dir: scratch });
  const defines = [
    ...await stage(folder, "deno", [{ path: "deno.exe", bytes: deno }]),
    ...await stage(folder, "program", [...launched.entries, linesFile(".arguments", argumentLines(launched))]),
  ];
  if (icon) Deno.writeFileSync(join(folder, "icon.ico"), icon);
  Deno.writeTextFileSync(join(folder, "launcher.nsi"), SCRIPT);
  await runProgram("build the Windows launcher", "makensis", ["-NOCONFIG", "-V2", ...defines, "launcher.nsi"], folder);
  return Deno.readFileSync(join(folder, "launcher.exe"));
}
