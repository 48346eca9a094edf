/** Runs the Python scripts that a project's run.sh starts before and after its program. */
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { translated } from '../emulator/message';
import { Disk } from './project/disk';
import { ProjectError, type Project } from './project/project';
import { readRunScript, type PythonStep, type RunScript } from './project/run-script';
import { hasMain } from './project/source-outline';

const MAX_LEVELS_TO_SCRIPT = 2;

/** That of the folder of the program's `main`, or of the one above. */
export function findRunScript({ programUnits }: Project): RunScript | undefined {
  const disk = new Disk();
  const main = programUnits.find(({ path }) => hasMain(disk.read(path) ?? ''));
  const folders = main ? disk.ancestors(dirname(main.path)).slice(0, MAX_LEVELS_TO_SCRIPT) : [];
  return folders.reduce<RunScript | undefined>((found, folder) => found ?? readRunScript(disk, folder), undefined);
}

/** Whether the project has a script to make its data, and no data beside it or in the current folder. */
export function lacksData(project: Project): boolean {
  const script = findRunScript(project);
  const disk = new Disk();
  const folders = [...(script?.folders ?? []), resolve('input'), resolve('..', 'input')];
  return (
    Boolean(script?.before.length) &&
    !folders.some(
      (folder) => /input/.test(basename(folder)) && disk.list(folder).files.some((file) => file.endsWith('.bin')),
    )
  );
}

export function makeData({ folders, before }: RunScript): void {
  for (const folder of folders) mkdirSync(folder, { recursive: true });
  for (const step of before) {
    if (!runPython(step)) throw new ProjectError(translated`${step.args[0]} failed, so the program has no data.`);
  }
}

/** Whether all the checking scripts return 0. */
export function checkData({ after }: RunScript): boolean {
  return after.map(runPython).every(Boolean);
}

export function runPython({ cwd, args }: PythonStep): boolean {
  const python = process.env.BELAY_PYTHON || (process.platform === 'win32' ? 'python' : 'python3');
  const { status, error } = spawnSync(python, args, {
    cwd,
    stdio: ['ignore', 'inherit', 'inherit'],
    windowsHide: true,
  });
  if (error)
    throw new ProjectError(
      translated`Cannot start ${python} for ${args[0]}: ${String((error as NodeJS.ErrnoException).code)}.`,
    );
  return status === 0;
}
