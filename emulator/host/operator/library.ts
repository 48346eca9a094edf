/** The operators of a program. As on hardware, their host code and each build of a kernel are loaded beside it. */
import type { Executable } from '../../compiler/emit/emit-program';
import type { Callable } from '../../compiler/model/program';
import type { CompiledFunction } from '../../machine/compiled';
import type { Task } from '../../machine/fiber';
import { NOT_EMULATED, type Machine } from '../../machine/machine';
import { message } from '../../message';
import type { BuildContext, Module, ModuleBuilder, UnitOptions } from '../../module';
import { ModuleLoader } from '../../runtime/module-loader';
import { foldName, type OperatorDefinition } from './definition';
import { KernelSource, type Variant } from './kernel-variants';
import type { OperatorSummary } from './summary';

/** One folder with op_host and op_kernel. */
export interface OperatorSource {
  readonly summary: OperatorSummary;
  readonly hostUnits: readonly UnitOptions[];
  /** By operator type. */
  readonly kernelUnits: ReadonlyMap<string, UnitOptions>;
}

const MAX_BUILT_AHEAD = 32;

export class OperatorLibrary {
  readonly hostModules: readonly Module[];
  readonly kernels = new Map<string, KernelSource>();
  private readonly kernelModules = new Map<string, Module>();

  constructor(
    context: BuildContext,
    sources: readonly OperatorSource[],
    private readonly builder: ModuleBuilder,
  ) {
    this.hostModules = sources.map(({ hostUnits }) => builder.build(hostUnits));
    for (const { summary, kernelUnits } of sources) {
      for (const definition of summary.definitions) {
        const unit = kernelUnits.get(definition.type);
        if (unit) this.kernels.set(definition.type, new KernelSource(context, summary, definition, unit));
      }
    }
  }

  /** The debugger must know every statement before the run starts. */
  buildKernelsAhead(): void {
    for (const source of this.kernels.values()) {
      for (const variant of source.variants(true).slice(0, MAX_BUILT_AHEAD)) this.kernelModule(source, variant);
    }
  }

  /** Built on first use, and kept for later runs. */
  kernelModule(source: KernelSource, variant: Variant): Module {
    const id = `${source.definition.type} ${source.identify(variant)}`;
    const module =
      this.kernelModules.get(id) ??
      this.builder.build([source.unitOf(variant)], (kernels) => chooseKernel(source.definition, kernels));
    this.kernelModules.set(id, module);
    return module;
  }
}

/** One for each machine. */
export class Operators {
  library: OperatorLibrary | undefined;

  constructor(private readonly machine: Machine) {}

  /** Runs the registrations in the current process. */
  *start(): Task {
    for (const module of this.library?.hostModules ?? [])
      yield* this.machine.state(ModuleLoader).load(this.executableOf(module));
  }

  sourceOf(type: string): KernelSource {
    return this.library?.kernels.get(type) ?? this.failForKernel(type);
  }

  *loadKernel(source: KernelSource, variant: Variant): Task<CompiledFunction> {
    const module = this.library?.kernelModule(source, variant);
    if (!module?.entry && !module?.findings.some(({ severity }) => severity === 'error')) {
      for (const finding of module?.findings ?? []) this.machine.reportFinding(finding);
      this.failForKernel(source.definition.type);
    }
    return (yield* this.machine.state(ModuleLoader).load(this.executableOf(module))).functions[0];
  }

  private failForKernel(type: string): never {
    return this.machine.fail(
      NOT_EMULATED,
      message`Belay found no kernel for the operator ${type} in its op_kernel folder.`,
    );
  }

  private executableOf({ executable, findings }: Module): Executable {
    if (executable) return executable;
    const last = findings.findLast(({ severity }) => severity === 'error') ?? findings[0];
    for (const finding of findings) if (finding !== last) this.machine.reportFinding(finding);
    return this.machine.failWith(last);
  }
}

function chooseKernel({ type, settings }: OperatorDefinition, kernels: readonly Callable[]): Callable | undefined {
  const wanted = foldName(settings.get('opInterface.value') ?? type);
  return kernels.find(({ name }) => foldName(name) === wanted) ?? kernels.at(-1);
}
