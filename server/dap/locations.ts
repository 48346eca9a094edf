import { realpathSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Position, Sources } from '../../emulator/compiler/source';
import type { Place } from './view-protocol';

export interface ClientLocation {
  readonly source: DebugProtocol.Source;
  readonly line: number;
  readonly column: number;
}

/** Translates between the program's positions and the client's paths, lines and columns. */
export class Locations {
  private readonly lineShift: number;
  private readonly columnShift: number;
  /** The client's own spelling of each file that it has named. Another would open a second editor. */
  private readonly clientPaths = new Map<string, string>();
  private readonly canonicalPaths = new Map<string, string>();

  constructor(
    readonly sources: Sources,
    client: DebugProtocol.InitializeRequestArguments,
  ) {
    this.lineShift = client.linesStartAt1 === false ? -1 : 0;
    this.columnShift = client.columnsStartAt1 === false ? -1 : 0;
  }

  toClient(position: Position): ClientLocation {
    return this.placeToClient(this.placeOf(position), this.sources.locate(position).column);
  }

  placeToClient({ path, line }: Place, column = 1): ClientLocation {
    return { source: { name: basename(path), path }, line: line + this.lineShift, column: column + this.columnShift };
  }

  placeOf(position: Position): Place {
    const { file, line } = this.sources.locate(position);
    return { path: this.clientPaths.get(this.canonical(file.path)) ?? file.path, line };
  }

  lineFromClient(line: number): number {
    return line - this.lineShift;
  }

  /** Equal for two spellings of one file. */
  canonical(path: string): string {
    let known = this.canonicalPaths.get(path);
    if (known === undefined) this.canonicalPaths.set(path, (known = realPath(path)));
    return known;
  }

  rememberSpelling(clientPath: string): void {
    this.clientPaths.set(this.canonical(clientPath), clientPath);
  }
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}
