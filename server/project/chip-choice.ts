/** Which chips a project allows, and which of them to use. */
import { basename, join } from 'node:path';
import { DEFAULT_CHIP, findChip } from '../../emulator/machine/chips';
import { type Command, parseCMake } from './cmake/syntax';
import type { Disk } from './disk';
import { readPresetVariables } from './json-files';
import type { OperatorFolder } from './project';
import { MAKEFILE_NAMES, readScriptLines, SCRIPT_NAMES } from './scripts';
import { withoutComments } from './source-outline';

const CHIP_NAME = /(?<![\w/])(?:ascend\d{3}\w*(?:-1)?|dav-\d{4})(?![\w/])/gi;
const CHIP_VARIABLE = /^(SOC_VERSION|ASCEND_COMPUTE_UNIT|\w*ARCH\w*)$/i;

export interface AllowedChips {
  readonly names: readonly string[];
  readonly origin: string;
}

export function chipNamesIn(text: string): string[] {
  return text.match(CHIP_NAME) ?? [];
}

export function chipsOfOperator(disk: Disk, { hostFiles }: OperatorFolder): AllowedChips | undefined {
  return firstWithNames(hostFiles, (path) => {
    const text = disk.read(path) ?? '';
    const calls = text.includes('AddConfig') ? withoutComments(text).matchAll(/\bAddConfig\s*\(\s*"([^"]+)"/g) : [];
    return [...calls].map((call) => call[1]);
  });
}

export function chipsOfFolder(disk: Disk, folder: string): AllowedChips | undefined {
  const paths = [...SCRIPT_NAMES, 'CMakeLists.txt', 'CMakePresets.json', ...MAKEFILE_NAMES].map((name) =>
    join(folder, name),
  );
  return firstWithNames(paths, (path) => {
    const name = basename(path);
    if (name === 'CMakeLists.txt') return chipsOfCommands(parseCMake(disk.read(path) ?? ''));
    if (name === 'CMakePresets.json')
      return chipNamesIn(readPresetVariables(disk, folder).get('ASCEND_COMPUTE_UNIT') ?? '');
    const lines = readScriptLines(disk, folder, name);
    const listed = lines.filter((line) => /^\s*\w*LIST=/.test(line)).flatMap(chipNamesIn);
    const named = lines.flatMap(chipNamesIn);
    // The default comes first if it is allowed.
    return listed.length > 0 ? named.filter((chip) => listed.includes(chip)) : named;
  });
}

/** Every branch counts, because the conditions usually test the chip itself. */
function chipsOfCommands(commands: readonly Command[]): string[] {
  return commands.flatMap(({ name, arguments: list, body }) => {
    const words = list.map(({ text }) => text);
    const isChipList =
      name === 'set' ? CHIP_VARIABLE.test(words[0]) && !words.includes('CACHE') : name.includes('_arch');
    const naming = isChipList ? words : words.filter((word) => word.includes('--npu-arch='));
    const isDefault = name === 'if' && words[0] === 'NOT';
    return [...naming.flatMap(chipNamesIn), ...(isDefault ? [] : chipsOfCommands(body))];
  });
}

function firstWithNames(paths: readonly string[], namesIn: (path: string) => string[]): AllowedChips | undefined {
  for (const origin of paths) {
    const names = [...new Set(namesIn(origin))];
    if (names.length > 0) return { names, origin };
  }
  return undefined;
}

/** The default chip if its family is allowed or nothing is said; otherwise the first allowed chip that Belay has. */
export function chooseChip(allowed: AllowedChips | undefined): { readonly chip: string; readonly reason: string } {
  const fallback = DEFAULT_CHIP.socVersion;
  if (!allowed) return { chip: fallback, reason: 'the project names no chip' };
  const known = allowed.names.flatMap((name) => findChip(name) ?? []);
  const reason = `${basename(allowed.origin)} allows ${allowed.names.join(', ')}`;
  if (known.length === 0) return { chip: fallback, reason: `${reason}, which Belay does not emulate` };
  return { chip: known.some(({ family }) => family === DEFAULT_CHIP.family) ? fallback : known[0].socVersion, reason };
}
