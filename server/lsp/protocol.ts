/** What Belay adds to the Language Server Protocol. The client imports these types too. */
import type { Range } from 'vscode-languageserver';

/** The notification `belay/documentState`, sent after each check. */
export interface DocumentState {
  readonly uri: string;
  readonly chip: string;
  /** The text that `#if` leaves out. */
  readonly inactiveRanges: readonly Range[];
}

/** The request `belay/chips` gives one of these for each chip. */
export interface ChipChoice {
  readonly name: string;
  readonly description: string;
}

/** The request `belay/compilerFlags`, which gives what another tool needs to read a document. */
export interface FlagsRequest {
  readonly uri?: string;
  /** Where that tool finds Belay's headers. */
  readonly headerRoot: string;
}

/** The argument of the commands in a kernel's code lens. */
export interface KernelTarget {
  /** The path of the unit that holds the kernel. */
  readonly program: string;
  readonly kernel: string;
  /** Its parameters, as written. */
  readonly parameters: readonly string[];
}
