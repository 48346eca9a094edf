/** The commands that describe targets, and the flags and sources that follow from them. */
import { resolve } from 'node:path';
import { type Flags, mergeFlags, readFlags, splitWords } from '../flags';
import { isUnitPath } from '../source-kinds';
import { evaluateGenerators } from './syntax';

/** One argument of a command. Generator expressions in it are evaluated last. */
interface Setting {
  readonly kind: 'sources' | 'includes' | 'defines' | 'options' | 'links';
  readonly items: readonly string[];
  readonly folder: string;
  readonly visibility: string;
}

export interface Directory {
  readonly folder: string;
  /** They apply to each target of the folder, and to folders added later. */
  readonly settings: Setting[];
}

export interface Target {
  readonly isExecutable: boolean;
  readonly directory: Directory;
  readonly settings: Setting[];
}

const TARGET_COMMAND =
  /^(?:target|ascendc)_(sources|include_directories|compile_definitions|compile_options|link_libraries)$/;
const KINDS: ReadonlyMap<string, Setting['kind']> = new Map([
  ['sources', 'sources'],
  ['include_directories', 'includes'],
  ['compile_definitions', 'defines'],
  ['definitions', 'options'],
  ['compile_options', 'options'],
  ['link_libraries', 'links'],
]);

export class Targets {
  readonly byName = new Map<string, Target>();

  /** Does nothing for a command that is not about targets. */
  obey(command: string, list: readonly string[], directory: Directory): void {
    const [name, ...rest] = list;
    const { folder } = directory;
    if (/^(add_executable|add_library|ascendc_(fatbin_)?library|pybind11_add_module)$/.test(command)) {
      const aliased = rest[0] === 'ALIAS' ? this.byName.get(rest[1]) : undefined;
      const settings: Setting[] = [{ kind: 'sources', items: rest, folder, visibility: 'PRIVATE' }];
      this.byName.set(name, aliased ?? { isExecutable: command === 'add_executable', directory, settings });
      return;
    }
    const targetKind = KINDS.get(TARGET_COMMAND.exec(command)?.[1] ?? '');
    const kind = targetKind ?? KINDS.get(command.replace(/^add_/, ''));
    const settings = targetKind ? this.byName.get(name)?.settings : directory.settings;
    if (!kind || !settings) return;
    let items: string[] = [];
    settings.push({ kind, items, folder, visibility: 'PUBLIC' });
    for (const item of targetKind ? rest : list) {
      if (/^(PRIVATE|PUBLIC|INTERFACE)$/.test(item))
        settings.push({ kind, items: (items = []), folder, visibility: item });
      else items.push(item);
    }
  }

  sourcesOf(target: Target): string[] {
    return target.settings
      .filter(({ kind }) => kind === 'sources')
      .flatMap(({ items, folder }) =>
        evaluateGenerators(items, 'CXX')
          .filter(isUnitPath)
          .map((item) => resolve(folder, item)),
      );
  }

  /** The target and all that it links. */
  closureOf(target: Target): Target[] {
    const closure = new Set([target]);
    for (const { settings } of closure) {
      for (const { kind, items } of settings) {
        if (kind !== 'links' && kind !== 'sources') continue;
        for (const name of evaluateGenerators(items, 'CXX')) closure.add(this.byName.get(name) ?? target);
      }
    }
    return [...closure];
  }

  flagsOf(target: Target, source: string): Flags {
    const inherited = this.closureOf(target)
      .slice(1)
      .flatMap(({ settings }) => settings.filter(({ visibility }) => visibility !== 'PRIVATE'));
    const settings = [...target.directory.settings, ...target.settings, ...inherited];
    const languages = source.endsWith('.asc') ? ['ASC'] : ['CXX', 'ASC'];
    return mergeFlags(...settings.flatMap((setting) => languages.map((language) => flagsOfSetting(setting, language))));
  }
}

function flagsOfSetting({ kind, items, folder }: Setting, language: string): Flags {
  const words = evaluateGenerators(items, language).flatMap((item) => {
    if (kind === 'includes') return `-I${item}`;
    if (kind === 'defines') return `-D${item.replace(/^-D/, '')}`;
    if (kind === 'links') return item.startsWith('tikicpulib::') ? '-DASCENDC_CPU_DEBUG' : [];
    if (kind === 'sources') return [];
    return /^SHELL:|\s-/.test(item) ? splitWords(item.replace(/^SHELL:/, '')) : item;
  });
  return readFlags(words, folder);
}
