/** The commands that only compute variables. */
import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import type { Disk } from '../disk';
import { glob } from '../glob';
import { isUnitPath } from '../source-kinds';
import { toRegExp } from './condition';
import { splitList } from './syntax';

export interface VariableContext {
  readonly disk: Disk;
  readonly folder: string;
  readonly variables: Map<string, string>;
}

type Handler = (list: readonly string[], context: VariableContext) => void;

/** CMake writes paths with forward slashes everywhere. */
export function toCMakePath(path: string): string {
  return path.replaceAll('\\', '/');
}

const editList: Handler = ([action, name, ...rest], { variables }) => {
  const items = splitList(variables.get(name) ?? '');
  const store = (result: readonly string[]): unknown => variables.set(name, result.join(';'));
  if (action === 'APPEND') store([...items, ...rest]);
  else if (action === 'PREPEND') store([...rest, ...items]);
  else if (action === 'REMOVE_ITEM') store(items.filter((item) => !rest.includes(item)));
  else if (action === 'FILTER')
    store(items.filter((item) => toRegExp(rest[2])?.test(item) === (rest[0] === 'INCLUDE')));
  else if (action === 'LENGTH') variables.set(rest[0], String(items.length));
  else if (action === 'GET') variables.set(rest[1], items.at(Number(rest[0])) ?? '');
};

const editString: Handler = ([action, ...rest], { variables }) => {
  if (rest.length < 2) return;
  if (action === 'TOLOWER') variables.set(rest[1], rest[0].toLowerCase());
  else if (action === 'TOUPPER') variables.set(rest[1], rest[0].toUpperCase());
  else if (action === 'APPEND') variables.set(rest[0], (variables.get(rest[0]) ?? '') + rest.slice(1).join(''));
  else if (action === 'REPLACE')
    variables.set(
      rest[2],
      rest
        .slice(3)
        .join('')
        .replaceAll(rest[0], () => rest[1]),
    );
  else if (action === 'REGEX' && rest[0] === 'REPLACE' && rest.length > 4) {
    const pattern = toRegExp(rest[1], 'g');
    if (pattern)
      variables.set(
        rest[3],
        rest
          .slice(4)
          .join('')
          .replace(pattern, rest[2].replace(/\\(\d)/g, '$$$1')),
      );
  }
};

const globFiles: Handler = ([action, name, ...rest], { disk, folder, variables }) => {
  if (action !== 'GLOB' && action !== 'GLOB_RECURSE') return;
  const baseIndex = rest.indexOf('RELATIVE') + 1;
  const paths = rest
    .filter((_pattern, index) => baseIndex === 0 || index !== baseIndex)
    .map((pattern) => resolve(folder, pattern))
    .flatMap((pattern) => glob(disk, action === 'GLOB' ? pattern : join(dirname(pattern), '**', basename(pattern))))
    .map((path) => (baseIndex > 0 ? relative(rest[baseIndex], path) : path));
  variables.set(name, paths.map(toCMakePath).join(';'));
};

const takePathPart: Handler = (list, { folder, variables }) => {
  if (list.length < 3) return;
  const [name, path, part] = list;
  const parts: Partial<Record<string, string>> = {
    DIRECTORY: dirname(path),
    PATH: dirname(path),
    NAME: basename(path),
    NAME_WE: basename(path).split('.')[0],
    NAME_WLE: basename(path, extname(path)),
    EXT: extname(path),
  };
  variables.set(name, toCMakePath(parts[part] ?? resolve(folder, path)));
};

const listSources: Handler = ([source, name], { disk, folder, variables }) => {
  const sources = disk.list(resolve(folder, source)).files.filter(isUnitPath).map(toCMakePath);
  variables.set(name, [...splitList(variables.get(name) ?? ''), ...sources].join(';'));
};

/** `cmake_parse_arguments(prefix options singles multiples arguments...)` */
const parseArguments: Handler = (list, { variables }) => {
  const isFromArgv = list[0] === 'PARSE_ARGV';
  const [prefix, options = '', singles = '', multiples = '', ...given] = list.slice(isFromArgv ? 2 : 0);
  const keywords = splitList(`${options};${singles};${multiples}`);
  let current = 'UNPARSED_ARGUMENTS';
  for (const keyword of [...keywords, current]) variables.delete(`${prefix}_${keyword}`);
  for (const word of isFromArgv ? splitList(variables.get('ARGV') ?? '').slice(Number(list[1])) : given) {
    const name = `${prefix}_${current}`;
    if (splitList(options).includes(word)) variables.set(`${prefix}_${word}`, 'TRUE');
    else if (keywords.includes(word)) current = word;
    else variables.set(name, [...splitList(variables.get(name) ?? ''), word].join(';'));
  }
};

export const VARIABLE_COMMANDS: ReadonlyMap<string, Handler> = new Map<string, Handler>([
  ['unset', ([name], { variables }) => variables.delete(name)],
  ['list', editList],
  ['string', editString],
  ['file', globFiles],
  ['get_filename_component', takePathPart],
  ['aux_source_directory', listSources],
  ['cmake_parse_arguments', parseArguments],
]);
