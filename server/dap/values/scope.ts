import { type Meaning, meaningIn } from '../../../emulator/compiler/check/meaning';
import { type ClassType, type Type } from '../../../emulator/compiler/model/types';
import type { Fiber } from '../../../emulator/machine/fiber';
import type { Memory } from '../../../emulator/machine/memory';
import { translated } from '../../../emulator/message';
import type { ModuleNames } from '../../../emulator/module';
import { addressOfLocal, type StackFrame } from '../../../emulator/runtime/debug-probe';
import type { Execution } from '../control/execution';
import { Refusal } from '../refusal';
import {
  arrayOf,
  type Computed,
  computed,
  followReference,
  isStored,
  load,
  membersOf,
  type Named,
  pointerTo,
  TYPES_BY_FORMAT,
  type Value,
} from './value';

/** What names mean in one call of one thread. Without a frame, only outputs and `$` names are known. */
export class Scope {
  readonly memory: Memory;

  constructor(
    readonly execution: Execution,
    readonly fiber: Fiber,
    readonly frame: StackFrame | undefined,
  ) {
    this.memory = execution.machine.memory;
  }

  /** Parameters first. A hidden variable is left out, and a lambda's captures stand in for its closure. */
  locals(): Named[] {
    const { frame, memory } = this;
    if (!frame) {
      return this.execution.outputs.map(({ name, address, format, count }) => ({
        name,
        value: { type: arrayOf(TYPES_BY_FORMAT[format], count), address },
      }));
    }
    const all = this.execution.statementOf(frame).locals.flatMap((local): Named[] => {
      const { name, type } = local.variable;
      const value = { type, address: addressOfLocal(frame, local, (address) => memory.readPointer(address)) };
      const closure = name === 'this' && type.kind === 'pointer' && isClosure(type.target) ? type.target : undefined;
      return closure ? membersOf(closure, memory.readPointer(value.address)) : [{ name, value }];
    });
    return all.filter(({ name }, index) => all.findLastIndex((other) => other.name === name) === index);
  }

  /** Those of `this`. */
  members(): Named[] {
    const self = this.locals().find(({ name }) => name === 'this')?.value;
    if (self?.type.kind !== 'pointer' || self.type.target.kind !== 'class') return [];
    return membersOf(self.type.target, Number(load(this.memory, self)));
  }

  globals(): Named[] {
    const staticsAddress = this.frame?.staticsAddress ?? 0;
    return (this.moduleNames()?.statics ?? [])
      .filter(({ variable }) => !/^(__belay|$)/.test(variable.name) && variable.initializedAt !== 'declaration')
      .map(({ variable: { qualifiedName, type }, offsetBytes }) => ({
        name: qualifiedName,
        value: { type, address: staticsAddress + offsetBytes },
      }));
  }

  lookUp(name: string): Value {
    const value = this.find(name);
    if (!value) throw new Refusal(translated`'${name}' is not in scope.`);
    return value;
  }

  find(name: string): Value | undefined {
    const isNamed = (candidate: Named): boolean => candidate.name === name;
    const found =
      this.locals().find(isNamed) ??
      this.members().findLast(isNamed) ??
      this.globals().find(isNamed) ??
      this.globals().find((candidate) => candidate.name.endsWith(`::${name}`));
    const value = found?.value ?? this.pseudoVariable(name) ?? this.constant(name);
    return value && followReference(this.memory, value);
  }

  findType(name: string): Type | undefined {
    const meaning = this.meaningOf(name);
    return meaning?.value === undefined ? meaning?.type : undefined;
  }

  /** The replacement text of a macro without parameters. */
  findMacro(name: string): string | undefined {
    const { sources } = this.execution.debuggee.program;
    const span = this.moduleNames()?.macros.find((macro) => macro.name === name && !macro.parameters)?.span;
    if (!span) return undefined;
    const { text, start } = sources.fileAt(span.start);
    return text.slice(span.start - start + name.length, span.end - start);
  }

  /** The value as an operand: an array becomes a pointer. */
  compute(value: Value): Computed {
    const { type } = value;
    if (type.kind === 'array' && isStored(value))
      return { type: pointerTo(type.element), scalar: BigInt(value.address) };
    return { type, scalar: load(this.memory, value) };
  }

  private moduleNames(): ModuleNames | undefined {
    const { frame } = this;
    return (
      frame &&
      this.execution.debuggee.program.moduleNames.find(({ endStatementId }) => frame.statementId < endStatementId)
    );
  }

  /** They are -1 where they do not apply, so that a condition on them is false there. */
  private pseudoVariable(name: string): Value | undefined {
    const { fiber } = this;
    const startRank = this.execution.machine.processes.length > 1 ? fiber.process.rank : undefined;
    switch (name) {
      case '$core':
        return computed('i32', fiber.core?.index ?? -1);
      case '$rank':
        return computed('i32', fiber.rank ?? startRank ?? fiber.device ?? -1);
      case '$device':
        return computed('i32', fiber.device ?? -1);
      default:
        return undefined;
    }
  }

  private constant(name: string): Value | undefined {
    const meaning = this.meaningOf(name);
    return meaning?.value === undefined ? undefined : { type: meaning.type, scalar: meaning.value };
  }

  private meaningOf(name: string): Meaning | undefined {
    return this.frame && meaningIn(this.execution.statementOf(this.frame).function, name.split('::'));
  }
}

function isClosure(type: Type): type is ClassType {
  return type.kind === 'class' && /\blambda\b[^:]*$/.test(type.info.qualifiedName);
}
