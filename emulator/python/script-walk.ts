// Follows a script as one rank would run it, without running it. A known condition picks its arm and a known loop is
// unrolled. Anything else is walked once "perhaps", and the variables that it assigns become unknown.
import type { SourceFile } from '../compiler/source';
import { evaluate, evaluateRun, type Walk } from './expressions';
import { isExported, type RankTrace } from './rank-trace';
import {
  assignedNames,
  childNamed,
  listItems,
  type PythonNode,
  type Script,
  splitAt,
  withoutSeparators,
} from './syntax';
import {
  applyOperator,
  argument,
  type Arguments,
  type Closure,
  isKind,
  itemsOf,
  type Scope,
  truthOf,
  type Value,
} from './values';

/** How a statement ends. `stop` is an exception or an exit, which ends the script. */
type Flow = 'next' | 'break' | 'continue' | 'return' | 'stop';

/** Past this many statements, loops are no longer unrolled nor calls followed, so that every walk ends soon. */
const STATEMENT_BUDGET = 3000;
const MAX_UNROLLED_ITERATIONS = 64;
const EXIT_CALL = /^(sys\.exit|os\._exit|exit|quit)\s*\(/;
const UNKNOWN_ARGUMENTS: Arguments = { positional: [], named: new Map(), isOpen: true };

export class ScriptWalk implements Walk {
  readonly calledFunctions = new Set<PythonNode>();
  private readonly globals: Scope = { variables: new Map([['__name__', '__main__']]), parent: undefined };
  private readonly closures = new Map<PythonNode, Closure>();
  private readonly starModules: string[] = [];
  private readonly activeFunctions = new Set<PythonNode>();
  private statementCount = 0;
  private isCertain: boolean;
  /** The walk has passed a return, break or continue that may have been taken. */
  private mayHaveLeft = false;
  private returned: Value;

  constructor(
    private readonly file: SourceFile,
    private readonly script: Script,
    readonly trace: RankTrace,
  ) {
    this.isCertain = !script.hasSyntaxErrors;
  }

  walkModule(): void {
    this.block(this.script.root, this.globals);
  }

  /** Methods, callbacks and functions for other files are called from where the walk cannot see. */
  walkOtherFunctions(calledByAnyRank: ReadonlySet<PythonNode>): void {
    this.mayHaveLeft = false;
    // The map grows as inner functions are met.
    for (const closure of this.closures.values()) {
      const { node } = closure;
      if (!calledByAnyRank.has(node) && !this.calledFunctions.has(node)) this.enter(closure, UNKNOWN_ARGUMENTS);
    }
  }

  lookUp(name: string, scope: Scope): Value {
    if (this.script.sharedNames.has(name)) return undefined;
    for (let around: Scope | undefined = scope; around; around = around.parent) {
      if (around.variables.has(name)) return around.variables.get(name);
    }
    const module = this.starModules.find((candidate) => isExported(candidate, name));
    return { kind: 'imported', path: module ? `${module}.${name}` : name };
  }

  call(callee: Value, args: Arguments, node: PythonNode): Value {
    if (isKind(callee, 'imported')) {
      const span = { start: this.file.start + node.from, end: this.file.start + node.to };
      return this.trace.call(callee.path, args, span, this.isCertain && !this.mayHaveLeft);
    }
    if (!isKind(callee, 'function')) return undefined;
    if (this.hasBudget && !this.activeFunctions.has(callee.node)) return this.enter(callee, args);
    this.trace.hasUnseenCalls = true;
    return undefined;
  }

  environmentVariable(name: Value): Value {
    return this.trace.environmentVariable(name);
  }

  perhaps(action: () => void): void {
    const { isCertain } = this;
    this.isCertain = false;
    action();
    this.isCertain = isCertain;
  }

  private get hasBudget(): boolean {
    return this.statementCount < STATEMENT_BUDGET;
  }

  private enter({ node, scope: parent }: Closure, args: Arguments): Value {
    const scope: Scope = { variables: new Map(), parent };
    let isPositional = true;
    listItems(childNamed(node, 'ParamList'))
      .filter(([{ text }]) => text !== '/')
      .forEach((item, index) => {
        const name = item.find((part) => part.name === 'VariableName')?.text ?? '';
        const isStarred = item[0].name !== 'VariableName';
        const fallback = evaluate(this, splitAt(item, 'AssignOp').at(1)?.[0], parent);
        isPositional &&= !isStarred;
        scope.variables.set(
          name,
          isStarred ? undefined : argument(args, isPositional ? index : Infinity, name, fallback),
        );
      });

    const { mayHaveLeft, isCertain } = this;
    this.isCertain &&= !mayHaveLeft;
    this.mayHaveLeft = false;
    this.calledFunctions.add(node);
    this.activeFunctions.add(node);
    const flow = this.block(childNamed(node, 'Body'), scope);
    const result = flow === 'return' && !this.mayHaveLeft ? this.returned : undefined;
    this.activeFunctions.delete(node);
    this.isCertain = isCertain;
    this.mayHaveLeft = mayHaveLeft || flow === 'stop';
    return result;
  }

  private block(node: PythonNode | undefined, scope: Scope): Flow {
    for (const statement of withoutSeparators(node?.children ?? [])) {
      const flow = this.statement(statement, scope);
      if (flow !== 'next') return flow;
    }
    return 'next';
  }

  private statement(node: PythonNode, scope: Scope): Flow {
    this.statementCount++;
    const { children } = node;
    switch (node.name) {
      case 'StatementGroup':
      case 'DecoratedStatement':
        return this.block(node, scope);
      case 'IfStatement':
        return this.branch(node, scope);
      case 'ForStatement':
      case 'WhileStatement':
        return this.loop(node, scope);
      case 'TryStatement':
        return this.attempt(node, scope);
      case 'WithStatement':
        for (const item of children.slice(0, -1)) evaluate(this, item, scope);
        for (const [, target] of splitAt(children, ',').map((item) => splitAt(item, 'as'))) {
          if (target?.length) this.assign(target.slice(0, 1), undefined, scope);
        }
        return this.block(childNamed(node, 'Body'), scope);
      case 'ReturnStatement':
        this.returned = evaluateRun(this, children.slice(1), scope);
        return 'return';
      case 'BreakStatement':
        return 'break';
      case 'ContinueStatement':
        return 'continue';
      case 'RaiseStatement':
        return 'stop';
      case 'AssertStatement':
        return truthOf(evaluate(this, children.at(1), scope)) === false ? 'stop' : 'next';
      case 'ExpressionStatement':
        evaluateRun(this, children, scope);
        return EXIT_CALL.test(node.text) ? 'stop' : 'next';
      default:
        this.plainStatement(node, scope);
        return 'next';
    }
  }

  private plainStatement(node: PythonNode, scope: Scope): void {
    const { children } = node;
    const name = childNamed(node, 'VariableName')?.text ?? '';
    switch (node.name) {
      case 'AssignStatement': {
        const sides = splitAt(
          children.filter((child) => child.name !== 'TypeDef'),
          'AssignOp',
        );
        const value = evaluateRun(this, sides.pop() ?? [], scope);
        return sides.forEach((targets) => this.assign(targets, value, scope));
      }
      case 'UpdateStatement': {
        const old = evaluate(this, children[0], scope);
        const operator = children.at(1)?.text.slice(0, -1) ?? '';
        const value = applyOperator(operator, old, evaluateRun(this, children.slice(2), scope));
        if (isKind(old, 'list')) old.items = undefined;
        return this.assign(children.slice(0, 1), value, scope);
      }
      case 'DeleteStatement':
        return this.assign(children.slice(1), undefined, scope);
      case 'ImportStatement':
        return this.importNames(node, scope);
      case 'FunctionDefinition': {
        const closure: Closure = { kind: 'function', node, scope };
        this.closures.set(node, closure);
        return void scope.variables.set(name, closure);
      }
      case 'ClassDefinition':
        this.block(childNamed(node, 'Body'), { variables: new Map(), parent: scope });
        return void scope.variables.set(name, undefined);
      case 'MatchStatement': {
        const clauses = childNamed(node, 'MatchBody')?.children ?? [];
        this.forget(node, scope);
        return this.tryArms(
          node,
          clauses.flatMap((clause) => childNamed(clause, 'Body') ?? []),
          scope,
        );
      }
      default:
        evaluate(this, node, scope);
    }
  }

  private assign(targets: readonly PythonNode[], value: Value, scope: Scope): void {
    const [first] = targets;
    if (targets.length > 1) {
      const parts = withoutSeparators(targets);
      const items = itemsOf(value);
      const isExact = items?.length === parts.length && !parts.some(({ name }) => name === '*');
      parts.forEach((part, index) => this.assign([part], isExact ? items[index] : undefined, scope));
    } else if (first?.name === 'VariableName') {
      scope.variables.set(first.text, value);
    } else if (first?.name === 'MemberExpression') {
      const object = evaluate(this, first.children[0], scope);
      if (isKind(object, 'list')) object.items = undefined;
    } else if (first?.children.length) {
      this.assign(first.children, first.name === 'ParenthesizedExpression' ? undefined : value, scope);
    }
  }

  private importNames({ children }: PythonNode, scope: Scope): void {
    const dotted = (nodes: readonly PythonNode[]): string => nodes.map(({ text }) => text).join('');
    const [head, names = []] = splitAt(children, 'import');
    const module = dotted(head.slice(1));
    for (const item of splitAt(names, ',')) {
      const [path, alias] = splitAt(withoutSeparators(item), 'as').map(dotted);
      const topName = path.split('.')[0];
      if (path === '*') this.starModules.push(module);
      else if (module) scope.variables.set(alias ?? path, { kind: 'imported', path: `${module}.${path}` });
      else scope.variables.set(alias ?? topName, { kind: 'imported', path: alias ? path : topName });
    }
  }

  private branch(node: PythonNode, scope: Scope): Flow {
    const possibleArms: PythonNode[] = [];
    for (const [index, body] of node.children.entries()) {
      if (body.name !== 'Body') continue;
      const condition = node.children[index - 1];
      const truth = condition.name === 'else' || truthOf(evaluate(this, condition, scope));
      if (truth === true && possibleArms.length === 0) return this.block(body, scope);
      if (truth !== false) possibleArms.push(body);
      if (truth === true) break;
    }
    if (possibleArms.length > 0) this.tryArms(node, possibleArms, scope);
    return 'next';
  }

  private loop(node: PythonNode, scope: Scope): Flow {
    const bodies = node.children.filter(({ name }) => name === 'Body');
    const [targets, source] = splitAt(splitAt(splitAt(node.children, 'Body')[0], 'for').at(1) ?? [], 'in');
    const items = source && itemsOf(evaluateRun(this, source, scope));
    if (!items || items.length > MAX_UNROLLED_ITERATIONS || !this.hasBudget) {
      this.forget(node, scope);
      const { mayHaveLeft } = this;
      this.tryArms(node, bodies, scope);
      if (!/\breturn\b/.test(node.text)) this.mayHaveLeft = mayHaveLeft;
      return 'next';
    }
    const { mayHaveLeft } = this;
    for (const item of items) {
      this.assign(targets, item, scope);
      const flow = this.block(bodies.at(0), scope);
      if (this.mayHaveLeft && !mayHaveLeft) this.forget(node, scope);
      if (flow === 'break') return 'next';
      if (flow === 'return' || flow === 'stop') return flow;
    }
    return this.block(bodies.at(1), scope);
  }

  /** Follows the path on which nothing is raised. The handlers are walked only for their calls. */
  private attempt({ children }: PythonNode, scope: Scope): Flow {
    let flow: Flow = 'next';
    for (const [index, body] of children.entries()) {
      if (body.name !== 'Body') continue;
      if (['try', 'else', 'finally'].includes(children.at(index - 1)?.name ?? '')) {
        const bodyFlow = this.block(body, scope);
        if (flow === 'next') flow = bodyFlow;
      } else {
        this.perhaps(() => this.block(body, { variables: new Map(), parent: scope }));
      }
    }
    return flow;
  }

  /** Walks each arm from the same start. An arm that ends the script is taken to be a check of the input that passes. */
  private tryArms(statement: PythonNode, arms: readonly PythonNode[], scope: Scope): void {
    const before = [...assignedNames(statement)].map((name) => [name, this.lookUp(name, scope)] as const);
    for (const arm of arms) {
      for (const [name, value] of before) scope.variables.set(name, value);
      this.perhaps(() => {
        const flow = this.block(arm, scope);
        this.mayHaveLeft ||= flow !== 'next' && flow !== 'stop';
      });
    }
    this.forget(statement, scope);
  }

  private forget(statement: PythonNode, scope: Scope): void {
    for (const name of assignedNames(statement)) scope.variables.set(name, undefined);
  }
}
