/** Reads `--input`, `--output` and `--expect`, and the files that they name. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { translated } from '../emulator/message';
import { isNpyPath, readNpy } from '../emulator/host/direct/npy';
import { InputError, readNumbers } from '../emulator/host/direct/request';
import type {
  DirectRequest,
  Expectation,
  Fill,
  InputTensor,
  Layout,
  OutputTensor,
} from '../emulator/host/direct/request';
import { spellLayout, TYPE_NAMES } from '../emulator/host/direct/tensor-data';
import { tensorBytes } from '../emulator/host/operator/data-types';

/** As the user writes them. */
export interface DataOptions extends Pick<DirectRequest, 'kernel' | 'blockCount' | 'tilingKey' | 'seed' | 'tolerance'> {
  readonly inputs?: readonly string[];
  readonly outputs?: readonly string[];
  readonly expectations?: readonly string[];
  /** Where their relative paths start. */
  readonly cwd?: string;
}

/** `NAME=TYPE[SHAPE]:REST`, where the layout or the rest may be left out. */
interface Entry {
  readonly name: string;
  readonly layout: Layout | undefined;
  readonly rest: string | undefined;
}

export function hasData({ inputs = [], outputs = [], expectations = [], kernel }: DataOptions): boolean {
  return inputs.length + outputs.length + expectations.length > 0 || kernel !== undefined;
}

/** Throws an `InputError` for an entry or a file that cannot be used. */
export function readDirectRequest(options: DataOptions): DirectRequest {
  const { kernel, blockCount, tilingKey, seed, tolerance, cwd = '.' } = options;
  const inputs: InputTensor[] = [];
  const values = new Map<string, string>();
  for (const entry of (options.inputs ?? []).map(readEntry)) {
    const { name, layout, rest = 'random' } = entry;
    if (/\.(npy|bin)$/i.test(rest)) {
      const file = readData(entry, cwd);
      if (!file.layout)
        throw new InputError(translated`${rest} does not say its type and shape. Write ${name}=half[8,2048]:${rest}.`);
      inputs.push({ name, ...file.layout, fill: { kind: 'bytes', bytes: file.bytes } });
    } else if (layout) inputs.push({ name, ...layout, fill: readFill(name, rest) });
    else values.set(name, rest);
  }
  const outputs = (options.outputs ?? []).map(readEntry).map(({ name, layout, rest }): OutputTensor => {
    if (rest === undefined || /\.(npy|bin)$/i.test(rest))
      return { name, layout, path: rest && path.resolve(cwd, rest) };
    throw new InputError(translated`Cannot write ${name} to '${rest}': the file's name must end in .npy or .bin.`);
  });
  const expectations = (options.expectations ?? []).map((text) => readData(readEntry(text), cwd));
  return { inputs, values, outputs, expectations, kernel, blockCount, tilingKey, seed, tolerance };
}

function readEntry(text: string): Entry {
  const parts = /^([\w.]+)=(?:([a-z]\w*)\[([^\]]*)\](?::(.+))?|(.*))$/is.exec(text);
  if (!parts)
    throw new InputError(translated`Cannot read '${text}'. Write NAME=half[8,2048], NAME=FILE.npy or NAME=VALUE.`);
  const [, name, typeName, lengths] = parts;
  if (parts.at(2) === undefined) return { name, layout: undefined, rest: parts[5] };
  const typeCode = [...TYPE_NAMES].find(([, names]) => names.includes(typeName.toLowerCase().replace(/_t$/, '')))?.[0];
  if (typeCode === undefined) {
    throw new InputError(
      translated`Unknown type '${typeName}' for ${name}. Belay has ${[...TYPE_NAMES.values()].map(([first]) => first).join(', ')}.`,
    );
  }
  if (!/^\s*(\d+\s*(,\s*\d+\s*)*)?$/.test(lengths))
    throw new InputError(translated`The shape [${lengths}] of ${name} must be a list of whole numbers.`);
  return { name, layout: { typeCode, shape: lengths.match(/\d+/g)?.map(Number) ?? [] }, rest: parts.at(4) };
}

function readFill(name: string, text: string): Fill {
  if (text === 'random' || text === 'arange') return { kind: text };
  const [low, high, ...others] = text.split('..');
  if (text.includes('..') && others.length === 0) {
    return { kind: 'random', range: [Number(readNumbers(name, low)[0]), Number(readNumbers(name, high)[0])] };
  }
  const values = readNumbers(name, text).map(Number);
  if (values.length === 0) throw new InputError(translated`The list of values for ${name} is empty.`);
  return { kind: 'values', values };
}

function readData({ name, layout, rest: file }: Entry, cwd: string): Expectation {
  if (file === undefined) throw new InputError(translated`Give a file for ${name}, as in ${name}=golden.npy.`);
  let bytes: Uint8Array;
  try {
    bytes = readFileSync(path.resolve(cwd, file));
  } catch (error) {
    throw new InputError(translated`Cannot read ${file}: ${String((error as NodeJS.ErrnoException).code)}.`);
  }
  const stored = isNpyPath(file) ? readNpy(file, bytes) : { layout, bytes };
  if (layout && tensorBytes(layout.typeCode, layout.shape) !== stored.bytes.length) {
    const sizeBytes = tensorBytes(layout.typeCode, layout.shape);
    throw new InputError(
      translated`${file} holds ${stored.bytes.length} bytes, but ${spellLayout(layout)} takes ${sizeBytes}.`,
    );
  }
  return { name, layout: layout ?? stored.layout, bytes: stored.bytes };
}
