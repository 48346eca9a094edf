/**
 * Statements. Deferred actions are written out at each way out of their block, and never in a `finally`: a run that
 * ends on a finding must not go on to run destructors.
 */
import type { Block, CatchClause, Expr, Stmt } from '../model/ir';
import type { Variable } from '../model/program';
import { scalarFormat, sizeOf } from '../model/types';
import { isUserCode, type Span } from '../source';
import { integerLiteral } from './arithmetic';
import { build, initialize } from './builders';
import { asStatement, NOTHING, type Code } from './code';
import type { DebugPoints } from './debug-points';
import { condition, effect, value } from './expressions';
import { runDueCleanups, type Frame } from './frame';
import { addressCode, formatOf, within, write } from './memory-access';
import { inMemory, locateVariable } from './places';

type StmtOf<Kind extends Stmt['kind']> = Extract<Stmt, { kind: Kind }>;

interface JumpTarget {
  readonly code: Code;
  /** How many deferred actions stay pending. Unknown for a label further down: no declaration lies in between. */
  deferredCount: number | undefined;
  /** The least that `deferredCount` can be, from the label's block. */
  readonly scope?: { deferredCount: number };
}

export class StatementEmitter {
  /** The actions of all open scopes, oldest first. */
  private readonly deferred: Code[] = [];
  private readonly labels = new Map<string, JumpTarget & { readonly key: Code }>();
  private breakTarget: JumpTarget | undefined;
  private continueTarget: JumpTarget | undefined;
  private labelCount = 0;

  constructor(
    private readonly frame: Frame,
    private readonly debug: DebugPoints | undefined,
  ) {}

  functionBody(body: Block): Code {
    const closingBrace = { start: Math.max(body.span.start, body.span.end - 1), end: body.span.end };
    const code = this.block(body, () => this.stop('exit', closingBrace));
    const ending = `${this.debug?.leave() ?? ''}return 0;`;
    const cleanups = this.frame.tables.unwinds ? runDueCleanups(this.frame.unwinding) : [];
    if (cleanups.length === 0) return code + ending;
    return `try{${code}}catch(e){${this.beginUnwinding(cleanups)}throw e;}${ending}`;
  }

  private block({ statements }: Block, emitEnd?: () => Code): Code {
    return this.scope(() => {
      const emit = (): Code => this.list(statements);
      const code = statements.some(isLabel) ? this.dispatch(statements, '0', () => `case 0:${emit()}`) : emit();
      return code + (emitEnd?.() ?? '');
    });
  }

  private scope(emit: () => Code): Code {
    const { length } = this.deferred;
    const closeScope = this.debug?.openScope();
    const code = emit() + this.runDeferred(length);
    this.deferred.length = length;
    closeScope?.();
    return code;
  }

  private list(statements: readonly Stmt[]): Code {
    const scopes = statements.filter(isLabel).map(({ label }) => this.labels.get(label)?.scope);
    let code = '';
    for (const statement of statements) {
      for (const scope of scopes) if (scope) scope.deferredCount = this.deferred.length;
      code += this.statement(statement);
    }
    return code;
  }

  /** Labels become cases of a switch inside a loop, which a `goto` goes round again. */
  private dispatch(statements: readonly Stmt[], start: Code, emitCases: (name: Code) => Code): Code {
    const name = this.newLabel();
    const next = this.frame.newVariable();
    for (const [index, { label }] of statements.filter(isLabel).entries()) {
      const key = `'${index}'`;
      const code = `${next}=${key};continue ${name};`;
      this.labels.set(label, { key, code, deferredCount: undefined, scope: { deferredCount: this.deferred.length } });
    }
    return `${next}=${start};${name}:for(;;){switch(${next}){${emitCases(name)}}break;}\n`;
  }

  private statement(statement: Stmt): Code {
    const { frame } = this;
    frame.releaseScratch();
    switch (statement.kind) {
      case 'block':
        return this.block(statement);
      case 'defer':
        if (!statement.isOnlyOnThrow) return this.defer(effect(frame, statement.action));
        return frame.tables.unwinds ? `${frame.addCleanup(effect(frame, statement.action)).flag}=1;` : '';
      case 'loop':
        return this.loop(statement);
      case 'try':
        return this.tryBlock(statement);
      case 'label': {
        const label = this.findLabel(statement.label);
        label.deferredCount = this.deferred.length;
        return `case ${label.key}:`;
      }
      case 'declare':
        return this.declare(statement.variable, statement.span);
      default:
        return this.stop('statement', statement.span) + this.action(statement);
    }
  }

  private action(statement: Stmt): Code {
    const { frame } = this;
    switch (statement.kind) {
      case 'evaluate':
        return asStatement(effect(frame, statement.expression));
      case 'if': {
        const head = `if(${condition(frame, statement.condition)}){${this.block(statement.then)}}`;
        return statement.otherwise ? `${head}else{${this.block(statement.otherwise)}}\n` : `${head}\n`;
      }
      case 'switch':
        return this.switchBlock(statement);
      case 'break':
        return this.jump(this.breakTarget);
      case 'continue':
        return this.jump(this.continueTarget);
      case 'goto':
        return this.jump(this.findLabel(statement.label));
      case 'return':
        return this.leave(statement.value);
      case 'trap':
        return `trap(${frame.tables.traps.indexOf(statement.finding)});\n`;
      default:
        throw new Error(`A '${statement.kind}' statement is out of place.`);
    }
  }

  private declare(variable: Variable, span: Span): Code {
    const { frame } = this;
    const runsHere = variable.storage === 'local' || variable.initializedAt === 'declaration';
    const initializer = runsHere ? variable.initializer() : undefined;
    const doesWork = initializer !== undefined && initializer.kind !== 'uninitialized';
    const stop = doesWork ? this.stop('statement', span) : '';
    const setup: Code[] = [];
    const location = locateVariable(frame, variable, setup);
    this.debug?.declare(variable, location);
    const code = asStatement(doesWork ? initialize(frame, location, initializer) : NOTHING);
    if (variable.storage === 'local' || !runsHere) return stop + code;
    const isDone = addressCode(within(inMemory(location), sizeOf(variable.type)));
    const { finalizer } = frame.tables.linker.objectOf(variable);
    const register = variable.storage === 'thread' ? 'atThreadExit' : 'atExit';
    const destroyLater = finalizer ? `${register}(${frame.tables.nameOf(finalizer)});` : '';
    return `${stop}${setup.map(asStatement).join('')}if(!D.getUint8(${isDone})){${code}D.setUint8(${isDone},1);${destroyLater}}\n`;
  }

  private defer(action: Code): Code {
    if (action === NOTHING) return '';
    if (!this.frame.tables.unwinds) {
      this.deferred.push(`${action};`);
      return '';
    }
    const { flag } = this.frame.addCleanup(action);
    this.deferred.push(`${flag}=0;${action};`);
    return `${flag}=1;`;
  }

  private loop(loop: StmtOf<'loop'>): Code {
    const { frame, breakTarget, continueTarget } = this;
    const whole = this.newLabel();
    const turn = this.newLabel();
    const deferredCount = this.deferred.length;
    const runsOnce = !loop.testsFirst && loop.condition?.kind === 'integer' && loop.condition.value === 0n;
    this.breakTarget = { code: `break ${whole};`, deferredCount };
    this.continueTarget = { code: `break ${turn};`, deferredCount };
    if (!runsOnce) frame.loopDepth++;
    const emitTest = (): Code => {
      frame.releaseScratch();
      const stop = this.stop('loop', loop.condition?.span ?? loop.span);
      return loop.condition ? `${stop}if(!${condition(frame, loop.condition)})break;\n` : stop;
    };
    const endTurn = this.debug?.openLoop();
    let code = loop.testsFirst ? emitTest() : '';
    code += `${turn}:{${this.block(loop.body)}}`;
    frame.releaseScratch();
    if (loop.step) code += this.stop('loop', loop.step.span) + asStatement(effect(frame, loop.step));
    if (!loop.testsFirst) code += runsOnce ? 'break;' : emitTest();
    code += endTurn?.() ?? '';
    if (frame.routine.survey.spinLoops.has(loop)) code += 'if(isTurnOver())yield;';
    if (!runsOnce) frame.loopDepth--;
    this.breakTarget = breakTarget;
    this.continueTarget = continueTarget;
    return `${whole}:for(;;){${code}}\n`;
  }

  private switchBlock({ value: selector, sections }: StmtOf<'switch'>): Code {
    const { breakTarget } = this;
    const format = formatOf(selector.type);
    const start = value(this.frame, selector);
    const emitCases = (name: Code): Code => {
      this.breakTarget = { code: `break ${name};`, deferredCount: this.deferred.length };
      const cases = sections.map(({ values, isDefault, statements }) => {
        const heads = values.map((item) => `case ${integerLiteral(item, format)}:`).join('');
        return `${heads}${isDefault ? 'default:' : ''}${this.list(statements)}`;
      });
      this.breakTarget = breakTarget;
      return cases.join('');
    };
    return this.scope(() => {
      const statements = sections.flatMap((section) => section.statements);
      if (statements.some(isLabel)) return this.dispatch(statements, start, emitCases);
      const name = this.newLabel();
      return `${name}:switch(${start}){${emitCases(name)}}\n`;
    });
  }

  private tryBlock({ body, handlers }: StmtOf<'try'>): Code {
    const { frame } = this;
    const outer = frame.unwinding;
    frame.unwinding = [];
    const code = this.block(body);
    const cleanups = runDueCleanups(frame.unwinding);
    frame.unwinding = outer;
    const clauses = handlers.map((handler) => this.handler(handler)).join('else ');
    return `try{${code}}catch(e){${this.beginUnwinding(cleanups)}${clauses}else throw e;}\n`;
  }

  private handler({ typeName, caught, body }: CatchClause): Code {
    const { frame } = this;
    const type = typeName === undefined ? -1 : frame.tables.typeNames.indexOf(typeName);
    const code = this.scope(() => {
      const address = `beginCatch(e,${type})`;
      const begin = caught ? write(frame, frame.locationOfLocal(caught), caught.type, address) : address;
      return `${begin};${this.defer('endCatch(fp)')}${this.block(body)}`;
    });
    return `if(isCaughtAs(e,${type})){${code}}`;
  }

  private beginUnwinding(cleanups: readonly Code[]): Code {
    return `if(!isException(e))throw e;${this.debug?.dropCallees() ?? ''}${cleanups.map(asStatement).join('')}`;
  }

  private leave(result: Expr | undefined): Code {
    const { frame } = this;
    const ending = this.runDeferred(0) + (this.debug?.leave() ?? '');
    if (result && scalarFormat(result.type)) {
      const code = value(frame, result);
      return ending === '' ? `return ${code};\n` : `{const r=${code};${ending}return r;}\n`;
    }
    let code = NOTHING;
    if (result?.type.kind === 'void') code = effect(frame, result);
    else if (result && !frame.routine.definition.result)
      code = build(frame, { base: 'result', offsetBytes: 0 }, result);
    return `${asStatement(code)}${ending}return 0;\n`;
  }

  private jump(target: JumpTarget | undefined): Code {
    if (!target) throw new Error('A jump has no target.');
    return `${this.runDeferred(target.deferredCount ?? target.scope?.deferredCount ?? 0)}${target.code}\n`;
  }

  private findLabel(name: string): JumpTarget & { readonly key: Code } {
    const label = this.labels.get(name);
    if (!label) throw new Error('A goto names a label that is not in scope.');
    return label;
  }

  private runDeferred(keptCount: number): Code {
    return this.deferred.slice(keptCount).reverse().join('');
  }

  private stop(kind: 'statement' | 'loop' | 'exit', span: Span): Code {
    return this.debug && isUserCode(span) ? this.debug.stop(kind, span) : '';
  }

  private newLabel(): Code {
    return `L${this.labelCount++}`;
  }
}

function isLabel(statement: Stmt): statement is Stmt & { readonly kind: 'label'; readonly label: string } {
  return statement.kind === 'label';
}
