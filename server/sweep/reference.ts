/** Gets expected results from the user's script: `python SCRIPT FOLDER` reads NAME.npy there, and saves the outputs beside them. */
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { translated } from '../../emulator/message';
import { readNpy, writeNpyHeader } from '../../emulator/host/direct/npy';
import type { DirectRequest, Expectation } from '../../emulator/host/direct/request';
import { bytesOfInput } from '../../emulator/host/direct/tensor-data';
import type { OperatorDefinition } from '../../emulator/host/operator/definition';
import { runPython } from '../data-scripts';
import { ProjectError } from '../project/project';

export function askReference(script: string, { outputs }: OperatorDefinition, request: DirectRequest): Expectation[] {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'belay-sweep-'));
  const fileOf = (name: string): string => path.join(folder, `${path.basename(name)}.npy`);
  try {
    for (const input of request.inputs) {
      writeFileSync(fileOf(input.name), Buffer.concat([writeNpyHeader(input), bytesOfInput(input, request.seed)]));
    }
    if (!runPython({ cwd: '.', args: [script, folder] })) throw new ProjectError(translated`${script} failed.`);
    const names = outputs.map(({ name }) => name);
    const saved = names.filter((name) => existsSync(fileOf(name)));
    if (saved.length === 0)
      throw new ProjectError(
        translated`${script} must save ${names.join('.npy or ')}.npy in the folder that it is given.`,
      );
    return saved.map((name) => ({ name, ...readNpy(`${name}.npy`, readFileSync(fileOf(name))) }));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
