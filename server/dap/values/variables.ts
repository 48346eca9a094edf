import { Handles } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { scalarFormat } from '../../../emulator/compiler/model/types';
import { translated } from '../../../emulator/message';
import { Refusal } from '../refusal';
import { containerOf } from './containers';
import { type Parts, partsOf, summarize } from './describe';
import { formatAddress } from './scalars';
import type { Scope } from './scope';
import { followReference, isStored, load, type Named, shortTypeName, type Value } from './value';

/** A client that does not page gets no more than this. */
const MAX_UNPAGED_ITEMS = 10_000;

/** A line of text that stands for no C++ object, such as the state of a register. */
export interface Fact {
  readonly name: string;
  readonly text: string;
}

interface Parent extends Parts {
  readonly scope: Scope;
  readonly facts?: readonly Fact[];
  /** An expression for the part of that name, where there is one. */
  pathTo(name: string): string | undefined;
}

export type Description = Omit<DebugProtocol.Variable, 'name'>;

/** Hands out the references through which the client opens values. They last for one stop. */
export class Variables {
  private readonly parents = new Handles<Parent>();

  reset(): void {
    this.parents.reset();
  }

  addGroup(scope: Scope, named: readonly Named[], facts?: readonly Fact[]): number {
    return this.parents.create({ scope, named, facts, pathTo: (name) => (facts ? undefined : name) });
  }

  list({
    variablesReference,
    filter,
    start = 0,
    count,
    format,
  }: DebugProtocol.VariablesArguments): DebugProtocol.Variable[] {
    const parent = this.parentOf(variablesReference);
    const { scope, indexed, facts = [] } = parent;
    const named = filter === 'indexed' ? [] : parent.named;
    const itemCount = indexed && filter !== 'named' ? Math.min(count || MAX_UNPAGED_ITEMS, indexed.count - start) : 0;
    const items = indexed?.items(start, Math.max(0, itemCount)) ?? [];
    return [
      ...facts.map(({ name, text }) => ({
        name,
        value: text,
        variablesReference: 0,
        presentationHint: { attributes: ['readOnly'] },
      })),
      ...[...named, ...items.map((value, offset) => ({ name: `[${start + offset}]`, value }))].map(
        ({ name, value }) => {
          try {
            return { name, ...this.describe(scope, value, parent.pathTo(name), format?.hex) };
          } catch (error) {
            if (!(error instanceof Refusal)) throw error;
            return { name, value: `<${error.message}>`, variablesReference: 0 };
          }
        },
      ),
    ];
  }

  find(reference: number, name: string): { scope: Scope; value: Value; path: string | undefined } {
    const parent = this.parentOf(reference);
    const { scope, named, indexed } = parent;
    const index = Number(/^\[(\d+)\]$/.exec(name)?.[1]);
    const value =
      indexed && index < indexed.count ? indexed.items(index, 1)[0] : named.find((part) => part.name === name)?.value;
    if (!value) throw new Refusal(translated`'${name}' is not a variable of the program.`);
    return { scope, value: followReference(scope.memory, value), path: parent.pathTo(name) };
  }

  describe(scope: Scope, declared: Value, path: string | undefined, isHex = false): Description {
    const value = followReference(scope.memory, declared);
    const parts = partsOf(scope, value);
    const hasParts = parts.named.length > 0 || (parts.indexed?.count ?? 0) > 0;
    const pathTo = (name: string): string | undefined =>
      path && !parts.indexed?.isKeyed ? extendPath(path, value, name) : undefined;
    const address = addressOfData(scope, value);
    return {
      value: summarize(scope, value, isHex),
      type: shortTypeName(declared.type),
      evaluateName: path,
      variablesReference: hasParts ? this.parents.create({ scope, ...parts, pathTo }) : 0,
      indexedVariables: parts.indexed?.count,
      memoryReference: address ? formatAddress(address) : undefined,
      presentationHint: isStored(value) && scalarFormat(value.type) ? undefined : { attributes: ['readOnly'] },
    };
  }

  private parentOf(reference: number): Parent {
    const parent = this.parents.get(reference) as Parent | undefined;
    if (!parent) throw new Refusal(translated`That value belongs to an earlier stop.`);
    return parent;
  }
}

function extendPath(path: string, { type }: Value, name: string): string {
  const base = /^[\w$.:[\]]+(->[\w.[\]]+)*$/.test(path) ? path : `(${path})`;
  if (name === '*') return `*${base}`;
  if (name.startsWith('[')) return base + name;
  return `${base}${type.kind === 'pointer' || /_ptr</.test(shortTypeName(type)) ? '->' : '.'}${name}`;
}

/** For the hex editor: the elements of a tensor or container, what a pointer points to, or the object itself. */
function addressOfData(scope: Scope, value: Value): number | undefined {
  if (value.type.kind === 'pointer') return Number(load(scope.memory, value));
  return containerOf(scope, value)?.first?.address ?? (isStored(value) ? value.address : undefined);
}
