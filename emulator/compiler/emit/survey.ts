/** One pass over a function body that gathers what the linker and the emitter must know beforehand. */
import type { Expr, Stmt } from '../model/ir';
import type { Callable, Definition, Variable } from '../model/program';
import { scalarFormat, type Type } from '../model/types';
import type { Span } from '../source';
import { directPlace, isCompound, operandsOf, someExpression, substatementsOf } from './walk';

export interface Use {
  /** A kernel is launched, and a destructor of a thrown object is kept, much as if its address were taken. */
  readonly kind: 'call' | 'address';
  readonly callable: Callable;
  readonly span: Span;
}

const FLOW_KINDS: ReadonlySet<Expr['kind']> = new Set([
  'call',
  'construct',
  'launch',
  'assign',
  'initialize',
  'aggregate',
]);

export class Survey {
  readonly uses: Use[] = [];
  readonly statics = new Map<Variable, Span>();
  readonly indirectSignatures = new Set<string>();
  /** Locals whose address is needed. */
  readonly escaping = new Set<Variable>();
  readonly modified = new Set<Variable>();
  /** Loops that may be waiting for another fiber to change memory. */
  readonly spinLoops = new Set<Stmt>();
  /** In user code only: the calls, assignments, aggregates and declarations, by which values get about. */
  readonly flows: (Expr | Variable)[] = [];
  readonly results: Expr[] = [];
  nodeCount = 0;
  catches = false;
  /** False when it needs statements or cleanups of its own, so that it cannot be part of another's expression. */
  isPlain = true;
  private readonly updated: Variable[] = [];
  private sharedReadCount = 0;

  constructor(private readonly definition: Definition) {
    this.visitStatement(definition.body);
  }

  private visitStatement(statement: Stmt): void {
    switch (statement.kind) {
      case 'loop':
        return this.visitLoop(statement);
      case 'evaluate':
        return this.visit(statement.expression);
      case 'declare':
        return this.visitDeclaration(statement.variable);
      case 'return':
        if (!statement.value) return;
        this.results.push(statement.value);
        return this.visit(statement.value);
      case 'block':
        break;
      case 'if':
        this.visit(statement.condition);
        break;
      default:
        this.isPlain = false;
        if (statement.kind === 'defer') this.visit(statement.action);
        if (statement.kind === 'switch') this.visit(statement.value);
        if (statement.kind === 'try') this.catches = true;
    }
    for (const inner of substatementsOf(statement)) this.visitStatement(inner);
  }

  private visitDeclaration(variable: Variable): void {
    if (variable.storage !== 'local') {
      this.isPlain = false;
      this.statics.set(variable, variable.span);
      if (variable.initializedAt !== 'declaration') return;
    }
    const initializer = variable.initializer();
    if (!initializer) return;
    if (this.definition.isUserCode) this.flows.push(variable);
    this.visit(initializer);
  }

  /** A loop that counts is not waiting: it has a step, or its condition reads a local that it increments. */
  private visitLoop(loop: Extract<Stmt, { kind: 'loop' }>): void {
    this.isPlain = false;
    const { sharedReadCount } = this;
    const firstUpdate = this.updated.length;
    if (loop.condition) this.visit(loop.condition);
    if (loop.step) this.visit(loop.step);
    this.visitStatement(loop.body);
    if (loop.step || !this.definition.isUserCode || this.sharedReadCount === sharedReadCount) return;
    const counters = this.updated.slice(firstUpdate);
    const isCounter = (expr: Expr): boolean => expr.kind === 'variable' && counters.includes(expr.variable);
    const isDoOnce = loop.condition?.kind === 'integer' && loop.condition.value === 0n;
    if (!isDoOnce && !(loop.condition && someExpression(loop.condition, isCounter))) this.spinLoops.add(loop);
  }

  private visit(original: Expr): void {
    const expr = directPlace(original);
    this.nodeCount++;
    if (this.definition.isUserCode && FLOW_KINDS.has(expr.kind)) this.flows.push(expr);
    switch (expr.kind) {
      case 'variable':
        if (expr.variable.storage === 'local') return;
        this.statics.set(expr.variable, expr.span);
        this.sharedReadCount++;
        return;
      case 'deref':
        this.sharedReadCount++;
        break;
      case 'addressOf':
        this.escape(expr.place);
        break;
      case 'copy':
        this.escape(expr.source);
        break;
      case 'field':
        this.escape(expr.base);
        break;
      case 'assign':
      case 'update':
      case 'initialize':
        this.noteWrite(directPlace(expr.target), expr.kind === 'update');
        break;
      case 'call':
      case 'construct':
        this.uses.push({ kind: 'call', callable: expr.target, span: expr.span });
        this.sharedReadCount++;
        break;
      case 'destroyEach':
        this.uses.push({ kind: 'call', callable: expr.destructor, span: expr.span });
        break;
      case 'functionAddress':
      case 'launch':
        this.uses.push({ kind: 'address', callable: expr.target, span: expr.span });
        break;
      case 'throw':
        if (expr.destructor) this.uses.push({ kind: 'call', callable: expr.destructor, span: expr.span });
        break;
      case 'indirectCall':
        this.indirectSignatures.add(signatureOf(expr.type, expr.arguments.length));
        break;
      case 'repeat':
      case 'fullExpression':
        this.isPlain = false;
    }
    for (const operand of operandsOf(expr)) this.visit(operand);
  }

  private noteWrite(target: Expr, isUpdate: boolean): void {
    if (isCompound(target)) this.escape(target);
    if (target.kind !== 'variable') return;
    this.modified.add(target.variable);
    if (isUpdate && target.variable.storage === 'local') this.updated.push(target.variable);
  }

  private escape(original: Expr): void {
    const place = directPlace(original);
    switch (place.kind) {
      case 'variable':
      case 'temporary':
        this.escaping.add(place.variable);
        break;
      case 'assign':
      case 'update':
        return this.escape(place.target);
      case 'conditional':
        this.escape(place.whenTrue);
        return this.escape(place.whenFalse);
      case 'comma':
        return this.escape(place.right);
      case 'let':
      case 'fullExpression':
        return this.escape(place.body);
    }
  }
}

/** A call through a pointer is taken to reach any function with the same signature whose address is taken. */
export function signatureOf(returnType: Type, parameterCount: number): string {
  return `${scalarFormat(returnType) ?? returnType.kind} ${parameterCount}`;
}
