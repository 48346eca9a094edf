import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { TensorList, TensorSummary } from '../../../../server/dap/view-protocol';
import { Choice } from '../common/controls';
import { clamp, formatCount } from '../common/format';
import { translated } from '../common/translate';
import { countOf, FORMATS } from './formats';

interface PickerProps {
  readonly list: TensorList;
  readonly selected: TensorSummary;
  readonly onSelect: (name: string) => void;
}

/** A list where there is room, and a drop-down where there is not; the style sheet shows one of them. */
export function TensorPicker({ list: { tensors, threadName }, selected, onSelect }: PickerProps): VNode {
  const selectedRow = useRef<HTMLLIElement>(null);
  useEffect(() => selectedRow.current?.scrollIntoView({ block: 'nearest' }), [selected.name]);
  const selectedIndex = tensors.indexOf(selected);

  function onKeyDown(event: KeyboardEvent): void {
    const move = { ArrowDown: 1, ArrowUp: -1, Home: -tensors.length, End: tensors.length }[event.key];
    if (!move) return;
    event.preventDefault();
    onSelect(tensors[clamp(selectedIndex + move, 0, tensors.length - 1)].name);
  }

  return (
    <nav class="picker">
      <h2>{threadName}</h2>
      <ul
        role="listbox"
        aria-label={translated`Tensors in scope`}
        aria-activedescendant={`tensor-${selectedIndex}`}
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        {tensors.map((tensor, index) => (
          <li
            key={tensor.name}
            id={`tensor-${index}`}
            ref={tensor === selected ? selectedRow : undefined}
            role="option"
            aria-selected={tensor === selected}
            title={tensor.hasChanged ? translated`${tensor.name} has changed since the last stop` : tensor.name}
            onClick={() => onSelect(tensor.name)}
          >
            <span class="dot">{tensor.hasChanged && <span aria-label={translated`changed`}>●</span>}</span>
            <span class="name mono">{tensor.name}</span>
            {tensor.nextAccess && (
              <span
                class={`access ${tensor.nextAccess}`}
                title={
                  tensor.nextAccess === 'write'
                    ? translated`The current line writes it`
                    : translated`The current line reads it`
                }
              >
                {tensor.nextAccess === 'write' ? translated`out` : translated`in`}
              </span>
            )}
            <span class="shape">{shape(tensor)}</span>
          </li>
        ))}
      </ul>
      <Choice
        label={translated`Tensor`}
        value={selected.name}
        options={tensors.map((tensor) => [
          tensor.name,
          `${tensor.name}  ·  ${shape(tensor)}${tensor.hasChanged ? '  ●' : ''}`,
        ])}
        onChange={onSelect}
      />
    </nav>
  );
}

function shape(tensor: TensorSummary): string {
  return `${FORMATS[tensor.format].name}[${formatCount(countOf(tensor))}] ${tensor.space}`;
}
