/** The outline of Belay's headers on disk. The build writes it beside the bundles. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { shortenHeadersBy } from '../emulator/compiler/compile';
import { makeOutline } from '../emulator/compiler/outline/make-outline';
import type { Outline } from '../emulator/compiler/outline/outline';
import { CHIPS, chipMacros } from '../emulator/machine/chips';
import { LIBRARY_ROOT } from './library-root';
import { readSource } from './project/source-text';

export const OUTLINE_PATH = path.join(LIBRARY_ROOT, '..', '..', 'dist', 'outline.json');

/** Without the file, headers are read whole, which is only slower. */
export function useLibraryOutline(): void {
  try {
    shortenHeadersBy(JSON.parse(readFileSync(OUTLINE_PATH, 'utf8')) as Outline);
  } catch {
    return;
  }
}

export function outlineLibrary(): Outline {
  const headers = readdirSync(LIBRARY_ROOT, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(path.join(LIBRARY_ROOT, name)).isFile())
    .sort();
  // The chip with both kinds of core leaves the least out.
  const chip = CHIPS.find(({ hasSplitCores }) => hasSplitCores) ?? CHIPS[0];
  const first = ['bits/stdc++.h', 'kernel_operator.h', 'acl/acl.h'];
  return makeOutline([...first, ...headers], {
    libraryRoot: LIBRARY_ROOT,
    readFile: readSource,
    defines: chipMacros(chip),
  });
}
