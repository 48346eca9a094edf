/** Copies and fills of many bytes. On shared memory, WebAssembly's are several times as fast as a typed array's. */
import { FunctionBuilder, instantiate, memoryCopy, memoryFill, type Exported } from '../simd/wasm';

export interface BulkOperations {
  readonly copy: Exported;
  readonly fill: Exported;
}

let modules: readonly WebAssembly.Module[] | undefined;

export function loadBulkOperations(wasm: WebAssembly.Memory): BulkOperations {
  modules ??= [memoryCopy, memoryFill].map((operation) => {
    const f = new FunctionBuilder();
    f.run(operation(f.parameter('i32'), f.parameter('i32'), f.parameter('i32')));
    return f.finish();
  });
  const [copy, fill] = modules.map((module) => instantiate(module, wasm));
  return { copy, fill };
}
