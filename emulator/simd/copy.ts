/** Large copies within emulated memory. On shared memory, WebAssembly's is several times as fast as `copyWithin`. */
import type { Machine } from '../machine/machine';
import { FunctionBuilder, instantiate, memoryCopy, type Exported } from './wasm';

let module: WebAssembly.Module | undefined;

export class Copier {
  /** Takes a target, a source and a size. The ranges may overlap, and must lie in memory. */
  readonly copy: Exported;

  constructor({ memory }: Machine) {
    this.copy = instantiate((module ??= assembleCopy()), memory);
  }
}

function assembleCopy(): WebAssembly.Module {
  const f = new FunctionBuilder();
  f.run(memoryCopy(f.parameter('i32'), f.parameter('i32'), f.parameter('i32')));
  return f.finish();
}
