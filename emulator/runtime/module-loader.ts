import type { Executable } from '../compiler/emit/emit-program';
import type { Task } from '../machine/fiber';
import type { Machine } from '../machine/machine';
import { loadProcess, type LoadedProcess, type LoadOptions } from './load';

class LoadedModules {
  readonly byExecutable = new Map<Executable, LoadedProcess>();
}

/** Adds code to a running process, as a shared library is added. One for each machine. */
export class ModuleLoader {
  /** Set before the run starts. */
  options: LoadOptions = { natives: {}, launchKernel: () => 0 };

  constructor(private readonly machine: Machine) {}

  /** Loads and starts it, once for each process. */
  *load(executable: Executable): Task<LoadedProcess> {
    const { process } = this.machine;
    const { byExecutable } = process.state(LoadedModules);
    const known = byExecutable.get(executable);
    if (known) return known;
    const earlierFunctionAt = process.functionAt;
    const loaded = loadProcess(this.machine, process, executable, this.options);
    const ownFunctionAt = process.functionAt;
    process.functionAt = (address) => earlierFunctionAt(address) ?? ownFunctionAt(address);
    byExecutable.set(executable, loaded);
    yield* loaded.start();
    return loaded;
  }
}
