import { scalarFormat, sizeOf } from '../../../emulator/compiler/model/types';
import type { Allocation } from '../../../emulator/machine/memory';
import { Refusal } from '../refusal';
import { containerOf, pointedElements, pointeeOf } from '../values/containers';
import type { Scope } from '../values/scope';
import { followReference, isReadable, isStored, membersOf, type Named } from '../values/value';
import type { TensorRange } from '../view-protocol';

const MAX_NESTING = 2;
const MAX_TENSORS = 200;
/** An array of tensors, such as a ping-pong pair, is opened up to this length. */
const MAX_OPENED_ITEMS = 16;

export interface NamedTensor extends TensorRange {
  readonly name: string;
  readonly space: string;
}

/** Every run of numbers that the frame can name: tensors first, then buffers, vectors and arrays. */
export function tensorsInScope(scope: Scope): NamedTensor[] {
  const found: { tensor: NamedTensor; isTensor: boolean }[] = [];

  function visit({ name, value: declared }: Named, nesting: number): void {
    const value = followReference(scope.memory, declared);
    const container = containerOf(scope, value) ?? pointedElements(scope, pointeeOf(value) ?? value);
    const { first, count = 0, space = 'host', isTensor = false } = container ?? {};
    const format = first && first.type.kind !== 'enum' ? scalarFormat(first.type) : undefined;
    if (first && format && format !== 'pointer') {
      const range = { address: first.address, sizeBytes: count * sizeOf(first.type) };
      const isText = first.type.kind === 'integer' && first.type.name === 'char' && space !== 'GM';
      if (count === 0 || isText || !isReadable(scope.memory, range.address, range.sizeBytes)) return;
      const used = isTensor ? undefined : scope.execution.bufferTypes.formatAt(range.address);
      // Host code holds halves as `aclFloat16`, which is a 16-bit integer.
      const standsIn = format === 'u8' || (/^[iu]16$/.test(format) && (used === 'f16' || used === 'bf16'));
      const shown = standsIn && used && used !== 'pointer' ? used : format;
      found.push({ tensor: { name, ...range, format: shown, space }, isTensor });
    } else if (nesting >= MAX_NESTING || found.length >= MAX_TENSORS) {
      return;
    } else if (container) {
      const items = first && count <= MAX_OPENED_ITEMS ? container.items(0, count) : [];
      items.forEach((item, index) => tryVisit({ name: `${name}[${index}]`, value: item }, nesting + 1));
    } else if (
      value.type.kind === 'class' &&
      isStored(value) &&
      !/^(std|AscendC)::/.test(value.type.info.qualifiedName)
    ) {
      for (const member of membersOf(value.type, value.address))
        tryVisit({ ...member, name: `${name}.${member.name}` }, nesting + 1);
    }
  }

  function tryVisit(named: Named, nesting: number): void {
    try {
      visit(named, nesting);
    } catch (error) {
      // A variable that is not set up yet may point anywhere.
      if (!(error instanceof Refusal)) throw error;
    }
  }

  const locals = scope.locals();
  const members = scope.members().map((member) => {
    const isHidden = locals.some(({ name }) => name === member.name);
    return isHidden ? { ...member, name: `this->${member.name}` } : member;
  });
  for (const named of [...locals, ...members]) tryVisit(named, 0);
  return found.toSorted((a, b) => Number(b.isTensor) - Number(a.isTensor)).map(({ tensor }) => tensor);
}

export function isDeviceMemory({ kind }: Allocation): boolean {
  return kind === 'global' || kind === 'onChip';
}
