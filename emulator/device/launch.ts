/** Runs a kernel: one fiber for each core, and no more blocks at once than the chip has cores. */
import { watchKernels } from '../checkers/watch-kernels';
import type { KernelLaunch } from '../machine/compiled';
import type { Fiber, Task } from '../machine/fiber';
import type { FindingKind, Machine } from '../machine/machine';
import type { Allocation } from '../machine/memory';
import { spanOf } from '../machine/sites';
import { message } from '../message';
import { atomicLeftOn } from '../rules/atomic-left-on';
import { countRange } from '../rules/count-range';
import { checkMaskStateAtEnd } from '../rules/mask-state-left';
import { tensorLeak } from '../rules/tensor-leak';
import { Core, type CoreKind } from './core';
import { isVectorNative } from './device-natives';
import { CORE_FINISHED, CORE_STARTED, KERNEL_FINISHED, KERNEL_STARTED } from './events';
import { Grid } from './grid';
import { blockShapeOf } from './kernel-type';
import { ScalarWindows } from './scalar-windows';

const MAX_BLOCKS = 65535;
const BLOCK_COUNT_RANGE: FindingKind = countRange;

export function* launchKernel(machine: Machine, launch: KernelLaunch): Task {
  const { blockCount, kernel, site } = launch;
  if (blockCount < 1 || blockCount > MAX_BLOCKS) {
    const text = message`'${kernel.callable.name}' is launched on ${blockCount} blocks, so it does not run. Give 1 to ${MAX_BLOCKS}.`;
    return machine.report(BLOCK_COUNT_RANGE, text, { span: spanOf(site) });
  }
  const grid = new Grid(machine, launch, blockShapeOf(launch, machine.chip, isVectorNative));
  watchKernels(machine);
  machine.events.emit(KERNEL_STARTED, grid);
  const running = new Set<Fiber>();
  function* waitForCores(mostRunning: number): Task {
    if (running.size <= mostRunning) return;
    yield {
      isOver: () => running.size <= mostRunning,
      describe: () => message`the kernel '${kernel.callable.name}' to finish`,
      blockers: () => [...running],
    };
  }
  for (let block = 0; block < blockCount; block++) {
    const cores = coresOfBlock(grid, block);
    yield* waitForCores((grid.maxRunningBlocks - 1) * cores.length);
    for (const core of cores) {
      const fiber = machine.scheduler.spawn({ kind: 'core', name: core.name, site, core }, function* () {
        yield* runCore(core);
        running.delete(fiber);
      });
      core.fiber = fiber;
      grid.cores.push(core);
      running.add(fiber);
    }
  }
  yield* waitForCores(0);
  machine.events.emit(KERNEL_FINISHED, grid);
}

function coresOfBlock(grid: Grid, block: number): Core[] {
  const coresOfKind = (kind: CoreKind, count: number): Core[] =>
    Array.from(
      { length: count },
      (_, sub) => new Core(grid, kind, block, sub, block * count + sub, (core) => new ScalarWindows(core)),
    );
  const { shape } = grid;
  if (!shape) return coresOfKind('unified', 1);
  return [...coresOfKind('cube', shape.cubeCount), ...coresOfKind('vector', shape.vectorCount)];
}

function* runCore(core: Core): Task {
  const { memory, grid } = core;
  core.machine.events.emit(CORE_STARTED, core);
  const copies: Allocation[] = [];
  const values = grid.launch.arguments.map((argument) => {
    if (typeof argument !== 'object') return argument;
    const copy = memory.allocate(argument.length, 'static');
    memory.u8.set(argument, copy.address);
    copies.push(copy);
    return copy.address;
  });
  for (const wait of grid.launch.kernel.call(values)) {
    core.scalarWindows.closeAll();
    yield wait;
  }
  core.endScalarWork();
  checkEnd(core);
  for (const copy of copies) memory.free(copy);
  core.release();
  core.machine.events.emit(CORE_FINISHED, core);
}

function checkEnd(core: Core): void {
  for (const buffer of core.buffers) if (buffer) tensorLeak.check(buffer, core);
  core.flags.checkAllLowered();
  atomicLeftOn.check(core.registers, core);
  checkMaskStateAtEnd(core);
}
