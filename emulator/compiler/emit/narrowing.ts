/**
 * Finds the narrowing conversions whose result may be copied, through variables, members, parameters and returned
 * values, into a repeat count, stride, length or offset of a device call. Only those are watched at run time. The flow
 * ignores order and tells objects of one class not apart, so a finding also needs the argument to equal the cut value.
 * A 32-bit product is followed through sums, products and quotients too, which cannot undo its wrapping.
 */
import { isNarrowing, spanOfCut } from '../interpret/cuts';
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
  readonly sources: readonly NarrowingSource[];
}

export interface NarrowingSource {
  readonly id: number;
  readonly span: Span;
  readonly typeName: string;
  /** False when it reaches the sink only through arithmetic. */
  readonly isCopied: boolean;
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
        const role = sinkType.kind === 'integer' ? roleOf(sinkName) : undefined;
        const sources = role ? this.sourcesOf(from, sinkName) : [];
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

  private sourcesOf(start: Expr | Holder, sinkName: string): NarrowingSource[] {
    const copied = this.reach(start, false);
    const found: NarrowingSource[] = [];
    for (const item of this.reach(start, true)) {
      if (typeof item === 'string' || 'storage' in item) continue;
      const isCopied = copied.has(item);
      if (!isShortProduct(item) && (!isCopied || !isNarrowing(item) || mayBeMeant(sinkName, item))) continue;
      const id = this.watched.get(item) ?? this.watched.size;
      this.watched.set(item, id);
      found.push({ id, span: spanOfCut(item), typeName: typeName({ ...item.type, isConst: false }), isCopied });
    }
    return found;
  }

  private reach(start: Expr | Holder, followsArithmetic: boolean): Set<Expr | Holder> {
    const reached = new Set([start]);
    for (const item of reached) {
      let earlier: readonly (Expr | Holder)[];
      if (typeof item === 'string' || 'storage' in item) earlier = this.storedValues.get(item) ?? [];
      else if (item.kind !== 'binary') earlier = this.copiedFrom(item);
      else earlier = followsArithmetic && '+-*/'.includes(item.operator) ? [item.left, item.right] : [];
      for (const source of earlier) reached.add(source);
    }
    return reached;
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

export function roleOf(parameterName: string): NarrowingRole | undefined {
  return ROLES.find(([pattern]) => pattern.test(parameterName))?.[1];
}

/** A byte or a short that indexes a table is often cut on purpose. */
export function mayBeMeant(parameterName: string, origin: Expr): boolean {
  return parameterName === 'index' && sizeOf(origin.type) < 4;
}

function isShortProduct(expr: Expr): boolean {
  if (expr.kind !== 'binary' || expr.operator !== '*' || expr.type.kind !== 'integer') return false;
  return sizeOf(expr.type) === 4 && isUserCode(expr.span) && ![expr.left, expr.right].some(isHashFactor);
}

/** Hashes and random numbers are meant to wrap. */
function isHashFactor(expr: Expr): boolean {
  return expr.kind === 'integer' && expr.value > 2n ** 20n && expr.value % 2n === 1n;
}

function holderOf(place: Expr): Holder | undefined {
  if (place.kind === 'variable') return place.variable;
  return place.kind === 'field' ? fieldHolder(place.base.type, place.offsetBytes) : undefined;
}

function fieldHolder(owner: Type, offsetBytes: number): Holder | undefined {
  return owner.kind === 'class' ? `${className(owner.info)} ${offsetBytes}` : undefined;
}
