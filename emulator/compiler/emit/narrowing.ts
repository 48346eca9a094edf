/**
 * Finds the narrowing conversions whose result may be copied, through variables, members, parameters and returned
 * values, into a repeat count, stride, length or offset of a device call. Only those are watched at run time. The flow
 * ignores order and tells objects of one class not apart, so a finding also needs the argument to equal the cut value.
 */
import type { Expr } from '../model/ir';
import type { Variable } from '../model/program';
import { className, typeName } from '../model/type-names';
import { sizeOf, type Type } from '../model/types';
import { isUserCode, type Span } from '../source';
import type { Linker, Routine } from './link';
import { directPlace, type ExprOf } from './walk';

export type NarrowingRole = 'repeat' | 'stride' | 'extent';

export interface NarrowingSink {
  readonly id: number;
  readonly role: NarrowingRole;
  /** Of the parameter, or of the field of a parameter struct. */
  readonly name: string;
  readonly functionName: string;
  readonly span: Span;
  readonly argumentIndex: number;
  /** Set when the argument is an address, and the value of type `type` lies this far from it. */
  readonly offsetBytes: number | undefined;
  readonly type: Type;
  readonly sources: readonly { readonly id: number; readonly span: Span; readonly typeName: string }[];
}

/** A variable, or a field of a class by name and offset. */
type Holder = Variable | string;
type CallExpr = ExprOf<'call' | 'construct' | 'launch'>;

const ROLES: readonly (readonly [RegExp, NarrowingRole])[] = [
  [/stride|gap/i, 'stride'],
  [/^repeat/i, 'repeat'],
  [/count|len|size|offset|^index/i, 'extent'],
];

export class NarrowingFlow {
  readonly watched = new Map<Expr, number>();
  readonly sinks: NarrowingSink[] = [];
  readonly sinksByCall = new Map<Expr, NarrowingSink[]>();
  private readonly storedValues = new Map<Holder, Expr[]>();
  private readonly deviceCalls: (readonly [CallExpr, Routine])[] = [];

  constructor(private readonly linker: Linker) {
    for (const routine of linker.routines) for (const flow of routine.survey.flows) this.noteFlow(flow);
    for (const [call, callee] of this.deviceCalls) this.findSinks(call, callee);
  }

  private noteFlow(flow: Expr | Variable): void {
    if ('storage' in flow) return this.noteStore(flow, flow.initializer());
    if (flow.kind === 'assign' || flow.kind === 'initialize') return this.noteStore(holderOf(flow.target), flow.value);
    if (flow.kind === 'aggregate') {
      for (const part of flow.parts) this.noteStore(fieldHolder(flow.type, part.offsetBytes), part.value);
    } else if (flow.kind === 'call' || flow.kind === 'construct' || flow.kind === 'launch') {
      const callee = this.linker.targetOf(flow.target);
      if (callee.kind !== 'routine') return;
      if (callee.definition.isUserCode) {
        const parameters = parametersOf(flow, callee);
        flow.arguments.forEach((argument, index) => this.noteStore(parameters[index], argument));
      } else if (flow.target.side === 'device') this.deviceCalls.push([flow, callee]);
    }
  }

  private noteStore(holder: Holder | undefined, value: Expr | undefined): void {
    if (holder === undefined || value?.type.kind !== 'integer' || value.kind === 'integer') return;
    const values = this.storedValues.get(holder);
    if (values) values.push(value);
    else this.storedValues.set(holder, [value]);
  }

  private findSinks(call: CallExpr, callee: Routine): void {
    for (const [argumentIndex, { name, type }] of parametersOf(call, callee).entries()) {
      const argument = call.arguments[argumentIndex];
      const add = (sinkName: string, sinkType: Type, offsetBytes: number | undefined, from: Expr | Holder): void => {
        const role = sinkType.kind === 'integer' ? ROLES.find(([pattern]) => pattern.test(sinkName))?.[1] : undefined;
        const sources = role ? this.sourcesOf(from) : [];
        if (!role || sources.length === 0) return;
        const where = { functionName: call.target.name, span: call.site.span, argumentIndex, offsetBytes };
        const sink = { id: this.sinks.length, role, name: sinkName, type: sinkType, sources, ...where };
        this.sinks.push(sink);
        this.sinksByCall.set(call, [...(this.sinksByCall.get(call) ?? []), sink]);
      };
      const referred = type.kind === 'reference' ? type.target : type;
      if (referred.kind === 'class' && referred.info.qualifiedName.endsWith('Params')) {
        for (const field of referred.info.layout()?.fields ?? []) {
          add(field.name, field.type, field.offsetBytes, fieldHolder(referred, field.offsetBytes) ?? '');
        }
      } else if (type.kind !== 'reference') add(name, type, undefined, argument);
      else if (argument.kind === 'addressOf') add(name, referred, 0, argument.place);
    }
  }

  private sourcesOf(start: Expr | Holder): NarrowingSink['sources'] {
    const found: NarrowingSink['sources'][number][] = [];
    const reached = new Set([start]);
    for (const item of reached) {
      const isHolder = typeof item === 'string' || 'storage' in item;
      for (const earlier of isHolder ? (this.storedValues.get(item) ?? []) : this.copiedFrom(item))
        reached.add(earlier);
      if (isHolder || !isNarrowing(item)) continue;
      const id = this.watched.get(item) ?? this.watched.size;
      this.watched.set(item, id);
      found.push({ id, span: item.span, typeName: typeName({ ...item.type, isConst: false }) });
    }
    return found;
  }

  private copiedFrom(expr: Expr): readonly (Expr | Holder)[] {
    switch (expr.kind) {
      case 'convert':
        return [expr.operand];
      case 'load':
        return [directPlace(expr.place)];
      case 'temporary':
        return [expr.value];
      case 'conditional':
        return [expr.whenTrue, expr.whenFalse];
      case 'fullExpression':
        return [expr.body];
      case 'call': {
        const callee = this.linker.targetOf(expr.target);
        return callee.kind === 'routine' && callee.definition.isUserCode ? callee.survey.results : [];
      }
      default:
        return [holderOf(expr) ?? ''];
    }
  }
}

function parametersOf(call: CallExpr, { definition }: Routine): readonly Variable[] {
  return definition.parameters.slice(call.kind === 'construct' ? 1 : 0);
}

function isNarrowing(expr: Expr): boolean {
  if (expr.kind !== 'convert' || expr.type.kind !== 'integer' || expr.operand.type.kind !== 'integer') return false;
  return expr.type.name !== 'bool' && sizeOf(expr.type) < sizeOf(expr.operand.type) && isUserCode(expr.span);
}

function holderOf(place: Expr): Holder | undefined {
  if (place.kind === 'variable') return place.variable;
  return place.kind === 'field' ? fieldHolder(place.base.type, place.offsetBytes) : undefined;
}

function fieldHolder(owner: Type, offsetBytes: number): Holder | undefined {
  return owner.kind === 'class' ? `${className(owner.info)} ${offsetBytes}` : undefined;
}
