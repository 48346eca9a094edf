/** Where the name of a symbol was written. Two units know a symbol to be the same by that place. */
import { isAbsolute } from 'node:path';
import { isUserCode, type SourceFile } from '../../emulator/compiler/source';
import type { CodeSymbol, Site } from './symbols';
import type { UnitIndex } from './unit-index';
import { pastedWordIn } from './words';

export interface FileText {
  readonly path: string;
  readonly text: string;
}

export interface Origin {
  readonly file: FileText;
  readonly offset: number;
  /** As written there. It is only a part of the symbol's name where a macro pasted more onto it. */
  readonly word: string;
  readonly isDefinition: boolean;
  readonly isUsers: boolean;
}

/** `hostFiles` are those of the operator around the unit, from which the kernel's tiling struct is generated. */
export function originsOf(symbol: CodeSymbol, index: UnitIndex, hostFiles: () => readonly FileText[]): Origin[] {
  return symbol.sites.flatMap((site) => {
    const file = index.sources.fileAt(site.name.start);
    const isGenerated = !isUserCode(site.name) && !isAbsolute(file.path);
    return isGenerated ? tilingOrigins(symbol, hostFiles()) : [writtenOrigin(symbol, site, file, index)];
  });
}

function writtenOrigin(symbol: CodeSymbol, site: Site, file: SourceFile, index: UnitIndex): Origin {
  const { sources } = index;
  const span = index.narrow(site.name, symbol.name) ?? pastedWordIn(sources, site.name, symbol.name);
  const word = span ? sources.textOf(span) : symbol.name;
  const offset = (span ?? site.name).start - file.start;
  return { file, offset, word, isDefinition: site.isDefinition, isUsers: isUserCode(site.name) };
}

const TILING_STRUCT = /\bBEGIN_TILING_DATA_DEF\s*\(\s*(\w+)\s*\)([^]*?)\bEND_TILING_DATA_DEF/dg;
const TILING_FIELD = /\bTILING_DATA_FIELD_DEF\w*\s*\([^;]*?(\w+)\s*\)\s*(?:;|$)/dgm;

function tilingOrigins(symbol: CodeSymbol, hostFiles: readonly FileText[]): Origin[] {
  const structName = symbol.kind === 'field' ? symbol.scope.owner?.name : symbol.name;
  const origins: Origin[] = [];
  for (const file of hostFiles) {
    const add = (offset: number): void => {
      origins.push({ file, offset, word: symbol.name, isDefinition: true, isUsers: true });
    };
    for (const struct of file.text.matchAll(TILING_STRUCT)) {
      if (struct[1] !== structName) continue;
      if (symbol.kind !== 'field') add(groupStart(struct, 1));
      for (const field of symbol.kind === 'field' ? struct[2].matchAll(TILING_FIELD) : []) {
        if (field[1] === symbol.name) add(groupStart(struct, 2) + groupStart(field, 1));
      }
    }
  }
  return origins;
}

function groupStart(match: RegExpExecArray, group: number): number {
  return match.indices?.[group]?.[0] ?? match.index;
}

/** What the linker would join across the units of one program. Undefined for a name that stays within its unit. */
export function linkKeyOf(symbol: CodeSymbol): string | undefined {
  const { node } = symbol.details;
  if (node?.kind !== 'function' && node?.kind !== 'variable') return undefined;
  const isInternal = node.specifiers.isStatic || symbol.isConstant || symbol.scope.owner?.name === '';
  if (symbol.scope.isLocal || symbol.scope.owner?.kind === 'class' || isInternal) return undefined;
  return `${symbol.qualifiedName} ${symbol.functionType?.parameters.length}`;
}
