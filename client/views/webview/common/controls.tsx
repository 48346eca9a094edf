import type { ComponentChildren, RefObject, VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Place } from '../../../../server/dap/view-protocol';
import { request } from './bridge';
import { fileName } from './format';
import { translated } from './translate';

/** The inner size of an element, kept up to date. */
export function useSize(element: RefObject<HTMLElement | null>): { width: number; height: number } {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = (): void => setSize({ width: target.clientWidth, height: target.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, []);
  return size;
}

export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty" role="status">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function NotDebugging({ children }: { children: ComponentChildren }): VNode {
  return (
    <Empty title={translated`No program is being debugged`}>
      <p>{children}</p>
      <button
        class="primary"
        onClick={() => void request('editor/startDebugging', {})}
      >{translated`Debug the Current File`}</button>
    </Empty>
  );
}

export function Running(): VNode {
  return (
    <Empty title={translated`The program is running`}>
      <p>{translated`This view fills in when it stops. Set a breakpoint, or press Pause.`}</p>
    </Empty>
  );
}

export function PlaceLink({ place }: { place: Place }): VNode {
  const { path, line } = place;
  return (
    <button class="link" title={path} onClick={() => void request('editor/reveal', { path, line })}>
      {fileName(path)}:{line}
    </button>
  );
}

interface ChoiceProps<Value extends string | number> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly (readonly [Value, string])[];
  readonly onChange: (value: Value) => void;
}

export function Choice<Value extends string | number>({ label, value, options, onChange }: ChoiceProps<Value>): VNode {
  return (
    <select
      aria-label={label}
      title={label}
      onChange={(event) => onChange(options[event.currentTarget.selectedIndex][0])}
    >
      {options.map(([option, text]) => (
        <option key={option} selected={option === value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Toggle(props: { isOn: boolean; onClick: () => void; children: ComponentChildren }): VNode {
  return (
    <button class="tool" aria-pressed={props.isOn} onClick={props.onClick}>
      {props.children}
    </button>
  );
}
