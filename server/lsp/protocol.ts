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

/** The argument of the commands in a kernel's code lens, and of the request `belay/inputPlan`. */
export interface KernelTarget {
  /** The path of the unit that holds the kernel. */
  readonly program: string;
  /** Without it, the first kernel there. */
  readonly kernel?: string;
  /** It is to get its data from inputs even if a `main` could launch it. */
  readonly isDirect?: boolean;
}

/** The answer to `belay/inputPlan` for a kernel that no `main` launches. For any other program it is null. */
export interface InputPlan {
  readonly kernel: string;
  readonly isOperator: boolean;
  /** Each as `--input` takes it. */
  readonly suggestions: readonly string[];
}
