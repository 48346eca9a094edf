/** Joins the units of a program, and finds the functions and variables that a run can reach. */
import type { ReportFinding } from '../../finding';
import { message } from '../../message';
import type { Expr } from '../model/ir';
import type { Callable, CheckedUnit, Definition, Variable } from '../model/program';
import { sizeOf, type Type } from '../model/types';
import { isUserCode, type Span } from '../source';
import { signatureOf, Survey, type Use } from './survey';

/** A function body, or the code that sets up or destroys a static variable. */
export interface Routine {
  readonly kind: 'routine';
  readonly id: number;
  readonly callable: Callable | undefined;
  readonly definition: Definition;
  readonly survey: Survey;
  readonly callees: Target[];
  readonly statics: StaticObject[];
  blocks: boolean;
}

interface NativeTarget {
  readonly kind: 'native';
  readonly id: number;
  readonly callable: Callable;
  readonly name: string;
  readonly blocks: boolean;
}

interface MissingTarget {
  readonly kind: 'missing';
  readonly id: number;
  readonly callable: Callable;
  readonly blocks: false;
}

export type Target = Routine | NativeTarget | MissingTarget;

export interface StaticObject {
  readonly id: number;
  readonly variable: Variable;
  /** Unused for a thread-local variable. The byte after the object says whether its `declare` has run. */
  readonly offsetBytes: number;
  initializer?: Routine;
  finalizer?: Routine;
}

export interface LinkOptions {
  readonly report: ReportFinding;
  /** Undefined when there is no such native. */
  readonly describeNative: (name: string) => { readonly blocks: boolean } | undefined;
}

const VOID: Type = { kind: 'void', id: -1, isConst: false };
const BUILTIN_PREFIX = '__builtin_';

export class Linker {
  readonly routines: Routine[] = [];
  readonly statics: StaticObject[] = [];
  /** Functions whose address is taken, with their places in the table of function pointers. */
  readonly addressed = new Map<Target, number>();
  staticsSizeBytes = 0;
  staticsAlignBytes = 16;
  private readonly blockingSignatures = new Set<string>();
  private readonly definedFunctions = new Map<string, Callable>();
  private readonly definedVariables = new Map<string, Variable>();
  private readonly targets = new Map<Callable | string, Target>();
  private readonly objects = new Map<Variable | string, StaticObject>();
  private nextId = 0;
  private followedCount = 0;

  constructor(
    private readonly units: readonly CheckedUnit[],
    private readonly options: LinkOptions,
  ) {
    for (const unit of units) {
      for (const callable of unit.functions) this.define(callable);
      for (const variable of unit.globals) {
        if (variable.linkName === undefined || this.definedVariables.get(variable.linkName)?.initializer()) continue;
        this.definedVariables.set(variable.linkName, variable);
      }
    }
  }

  findFunction(linkName: string): Callable | undefined {
    return this.definedFunctions.get(linkName);
  }

  /** Follows everything that the entry points and the user's globals use. Call it once, before emitting. */
  link(entries: readonly Callable[]): void {
    for (const entry of entries) this.addAddress(this.targetOf(entry));
    for (const unit of this.units) for (const variable of unit.globals) this.objectOf(variable);
    while (this.followedCount < this.routines.length) this.follow(this.routines[this.followedCount++]);
    this.findBlockingRoutines();
  }

  targetOf(callable: Callable): Target {
    const key = callable.linkName ?? callable;
    let target = this.targets.get(key);
    // A unit that only declares a function of Belay's headers may come before the one that holds its body.
    if (!target || (target.kind === 'missing' && callable.definition())) {
      this.targets.set(key, (target = this.resolve(callable)));
    }
    return target;
  }

  objectOf(declared: Variable): StaticObject {
    const key = declared.linkName ?? declared;
    const known = this.objects.get(key);
    if (known) return known;
    const variable = (declared.linkName !== undefined && this.definedVariables.get(declared.linkName)) || declared;
    const sizeBytes = variable.storage === 'thread' ? 0 : sizeOf(variable.type) + 1;
    const offsetBytes = this.reserve(sizeBytes, variable.alignBytes);
    const object: StaticObject = { id: this.statics.length, variable, offsetBytes };
    this.objects.set(key, object);
    this.statics.push(object);
    const { span, type } = variable;
    const value = variable.initializedAt === 'declaration' ? undefined : variable.initializer();
    if (value && value.kind !== 'uninitialized') {
      const target: Expr = { kind: 'variable', variable, type, category: 'lvalue', span };
      object.initializer = this.addAction({ kind: 'initialize', target, value, type: VOID, category: 'prvalue', span });
    }
    const finalizer = variable.finalizer();
    if (finalizer) object.finalizer = this.addAction(finalizer);
    return object;
  }

  /** Returns an offset into the statics of a process. */
  reserve(sizeBytes: number, alignBytes: number): number {
    const offsetBytes = Math.ceil(this.staticsSizeBytes / alignBytes) * alignBytes;
    this.staticsSizeBytes = offsetBytes + sizeBytes;
    this.staticsAlignBytes = Math.max(this.staticsAlignBytes, alignBytes);
    return offsetBytes;
  }

  mayBlockIndirectly(signature: string): boolean {
    return this.blockingSignatures.has(signature);
  }

  /** The variables that are set before `main`, in that order. */
  startupOrder(): StaticObject[] {
    const listed = new Set(this.units.flatMap((unit) => unit.globals.map((variable) => this.objectOf(variable))));
    const unlisted: StaticObject[] = [];
    const seen = new Set<Routine | StaticObject>(listed);
    const visitRoutine = (routine: Routine): void => {
      if (seen.has(routine)) return;
      seen.add(routine);
      routine.statics.forEach(visitObject);
      for (const callee of routine.callees) if (callee.kind === 'routine') visitRoutine(callee);
    };
    const visitObject = (object: StaticObject): void => {
      if (seen.has(object)) return;
      seen.add(object);
      if (object.initializer) visitRoutine(object.initializer);
      unlisted.push(object);
    };
    this.statics.forEach(visitObject);
    const phase = ({ variable }: StaticObject): number =>
      variable.initializedAt === 'early' ? 0 : isUserCode(variable.span) ? 2 : 1;
    return [...unlisted, ...listed]
      .filter(({ variable }) => variable.storage === 'static' && variable.initializedAt !== 'declaration')
      .sort((a, b) => phase(a) - phase(b));
  }

  private define(callable: Callable): void {
    if (callable.linkName === undefined) return;
    const earlier = this.definedFunctions.get(callable.linkName);
    if (!earlier) this.definedFunctions.set(callable.linkName, callable);
    // One file may be part of two units, as when a host program includes the kernel's source.
    else if (earlier.span.start !== callable.span.start) {
      this.options.report({
        rule: 'type',
        severity: 'error',
        message: message`'${callable.qualifiedName}' is defined in two files of the program. Run one of them, or make it static or inline.`,
        span: callable.span,
        related: [{ span: earlier.span, message: message`The other definition is here.` }],
      });
    }
  }

  private resolve(declared: Callable): Target {
    const { linkName } = declared;
    const callable = (linkName !== undefined && this.definedFunctions.get(linkName)) || declared;
    const definition = callable.definition();
    if (definition) return this.addRoutine(callable, definition);
    const id = this.nextId++;
    if (linkName !== undefined) {
      for (const name of [linkName, linkName.startsWith(BUILTIN_PREFIX) ? linkName.slice(BUILTIN_PREFIX.length) : '']) {
        const native = this.options.describeNative(name);
        if (native) return { kind: 'native', id, callable, name, blocks: native.blocks };
      }
    }
    return { kind: 'missing', id, callable, blocks: false };
  }

  private addAction(expression: Expr): Routine {
    const { span } = expression;
    const body = { kind: 'block', span, statements: [{ kind: 'evaluate', span, expression }] } as const;
    return this.addRoutine(undefined, { parameters: [], body, isUserCode: isUserCode(span) });
  }

  private addRoutine(callable: Callable | undefined, definition: Definition): Routine {
    const survey = new Survey(definition);
    const blocks = survey.spinLoops.size > 0;
    const id = this.nextId++;
    const routine: Routine = { kind: 'routine', id, callable, definition, survey, callees: [], statics: [], blocks };
    this.routines.push(routine);
    return routine;
  }

  private addAddress(target: Target): void {
    if (!this.addressed.has(target)) this.addressed.set(target, this.addressed.size);
  }

  private follow(routine: Routine): void {
    for (const use of routine.survey.uses) {
      const target = this.targetOf(use.callable);
      if (target.kind === 'missing') this.reportMissing(use);
      if (use.kind === 'address') this.addAddress(target);
      else routine.callees.push(target);
    }
    for (const [variable, span] of routine.survey.statics) {
      const object = this.objectOf(variable);
      routine.statics.push(object);
      if (variable.storage === 'thread' && object.initializer) routine.callees.push(object.initializer);
      const isDefined = variable.linkName === undefined || this.definedVariables.has(variable.linkName);
      if (!isDefined && isUserCode(variable.span) && !object.variable.initializer()) {
        this.reportUndefined(variable, span);
      }
    }
  }

  /** An `extern "C"` function that the user declares may be in a library, so only a run that reaches it stops. */
  private reportMissing({ callable, span }: Use): void {
    const mayBeInLibrary = callable.linkName === callable.name && callable.side === 'host';
    if (isUserCode(callable.span) && !mayBeInLibrary) this.reportUndefined(callable, span);
  }

  private reportUndefined(symbol: Callable | Variable, use: Span): void {
    this.options.report({
      rule: 'type',
      severity: 'error',
      message: message`'${symbol.qualifiedName}' is used, but no file of the program defines it. Add the file that does.`,
      span: isUserCode(use) ? use : symbol.span,
      related: [{ span: symbol.span, message: message`It is declared here.` }],
    });
  }

  private findBlockingRoutines(): void {
    for (let isChanged = true; isChanged;) {
      isChanged = false;
      for (const { blocks, callable } of this.addressed.keys()) {
        if (blocks && callable) {
          this.blockingSignatures.add(signatureOf(callable.returnType, callable.parameterTypes.length));
        }
      }
      // Callees are mostly found after their callers, so going backwards settles in a few rounds.
      for (const routine of this.routines.toReversed()) {
        if (routine.blocks) continue;
        routine.blocks =
          routine.callees.some((callee) => callee.blocks) ||
          [...routine.survey.indirectSignatures].some((signature) => this.blockingSignatures.has(signature));
        isChanged ||= routine.blocks;
      }
    }
  }
}
