/** Walks the user's declarations in their scopes, and notes what each name denotes. */
import type { Span } from '../../emulator/compiler/source';
import type * as ast from '../../emulator/compiler/syntax/ast';
import type { SymbolTable } from './declare';
import type { ExpressionShapes } from './expression-shapes';
import { type Found, lookup, memberOf, namedShape, resolveName, type Shape, shapeOfType } from './lookup';
import { type CodeSymbol, lastPartOf, Scope, templateHeadsOf } from './symbols';

export interface Occurrence {
  /** For a name that a macro wrote, the whole use of that macro. */
  readonly span: Span;
  readonly name: string;
  /** Several where overloads cannot be told apart; none where the name is unknown. */
  readonly symbols: readonly CodeSymbol[];
  readonly role: 'declaration' | 'read' | 'write';
}

/** Values in braces or parentheses that initialise an object. */
export interface ValueList {
  readonly span: Span;
  readonly values: readonly ast.Expression[];
  readonly scope: Scope;
  /** Several for an argument of overloads that cannot be told apart. */
  readonly targets: readonly (Shape | undefined)[];
}

export type CallNode = Extract<ast.Expression, { kind: 'call' | 'launch' }>;

export class NameWalk {
  readonly occurrences: Occurrence[] = [];
  /** Outer ones come before the scopes within them. */
  readonly scopes: { readonly span: Span; readonly scope: Scope }[] = [];
  readonly lists: ValueList[] = [];
  readonly calls: { readonly node: CallNode; readonly scope: Scope }[] = [];
  readonly blocks: ast.Block[] = [];

  /** Only declarations that `isWanted` accepts are entered. */
  constructor(
    private readonly table: SymbolTable,
    private readonly shapes: ExpressionShapes,
    private readonly isWanted: (declaration: Span) => boolean,
  ) {}

  declarations(nodes: readonly ast.Declaration[], scope: Scope): this {
    // A namespace may start in one file and hold another.
    for (const node of nodes) if (node.kind === 'namespace' || this.isWanted(node)) this.declaration(node, scope);
    return this;
  }

  private declaration(node: ast.Declaration, scope: Scope): void {
    const symbol = this.table.declared.get(node);
    switch (node.kind) {
      case 'namespace':
        if (node.name && this.isWanted(node.name)) this.declared(node.name, symbol);
        return void this.declarations(node.members, this.open(node, symbol?.members() ?? scope));
      case 'class':
        return this.classDeclaration(node, symbol, scope);
      case 'enum':
        if (node.name) this.declared(lastPartOf(node.name), symbol);
        this.visit(node.underlying, scope);
        for (const { name, value } of node.enumerators ?? []) {
          this.declared(name, symbol?.members()?.names.get(name.text)?.at(0));
          this.visit(value, symbol?.members() ?? scope);
        }
        return;
      case 'function':
        return this.functionDeclaration(node, symbol, scope);
      case 'variable': {
        const inner = this.head(node, symbol, scope);
        this.visit(node.type, inner);
        this.visit(node.bitWidth, inner);
        return this.initializer(node.initializer, inner, () => shapeOfType(node.type, inner));
      }
      case 'alias':
        this.declared(node.name, symbol);
        return this.visit(node.type, this.head(node, symbol, scope));
      case 'bindings':
        for (const name of node.names) this.declared(name, scope.names.get(name.text)?.at(-1));
        return this.initializer(node.initializer, scope, () => undefined);
      case 'namespaceAlias':
        this.declared(node.name, symbol);
        return this.name(node.target, scope);
      case 'usingNamespace':
      case 'using':
        return this.name(node.target, scope);
      case 'friendClass':
        return this.name(node.name, scope);
      case 'staticAssert':
        return this.visit(node.condition, scope);
      case 'explicitInstantiation':
        return node.declaration.name && this.name(node.declaration.name, scope);
    }
  }

  /** Visits the template parameters and the name of a declaration, and returns the scope for the rest of it. */
  private head(node: ast.Declaration, symbol: CodeSymbol | undefined, lexical: Scope): Scope {
    const name = 'name' in node && node.name && 'parts' in node.name ? node.name : undefined;
    const isOwn = symbol?.details.node === node && (symbol.scope === lexical || node.kind === 'class');
    const home = symbol && name && name.parts.length > 1 ? symbol.scope : lexical;
    const scope = isOwn ? symbol.inner : home.withParameters(templateHeadsOf(node));
    if (templateHeadsOf(node).length > 0) this.templateParameters(this.open(node, scope));
    if (!name) return scope;
    if (name.parts.length > 1) this.name({ ...name, parts: name.parts.slice(0, -1) }, scope, true);
    const part = lastPartOf(name);
    for (const argument of part.templateArguments ?? []) this.visit(argument, scope);
    if (node.kind === 'function' && (node.role === 'constructor' || node.role === 'destructor')) {
      const text = part.text.replace('~', '');
      const span = { start: part.end - text.length, end: part.end, text };
      this.note(span, scope.enclosingClass ? [scope.enclosingClass] : [], 'read');
    } else if (node.kind === 'class' && part.templateArguments) {
      this.note(part, lookup(part.text, lexical, true).symbols, 'read');
    } else {
      this.declared(part, symbol);
    }
    return scope;
  }

  private templateParameters(scope: Scope): void {
    for (const parameter of scope.parameters) {
      if (parameter.name) this.declared({ ...parameter.site.name, text: parameter.name }, parameter);
      this.visit(parameter.details.type, scope);
      this.visit(parameter.details.value, scope);
    }
  }

  private classDeclaration(node: ast.ClassDeclaration, symbol: CodeSymbol | undefined, lexical: Scope): void {
    const scope = this.head(node, symbol, lexical);
    for (const { type } of node.bases) this.visit(type, scope);
    const members = symbol?.members();
    if (node.members && members) this.declarations(node.members, this.open(node, members));
  }

  private functionDeclaration(node: ast.FunctionDeclaration, symbol: CodeSymbol | undefined, lexical: Scope): void {
    const scope = this.signature(node.type, this.open(node, this.head(node, symbol, lexical).child()));
    const body = node.body?.();
    const self = scope.enclosingClass && namedShape(scope.enclosingClass);
    for (const { name, initializer } of body?.memberInitializers ?? []) {
      const { symbols, bindings } = memberOf(self, lastPartOf(name).text);
      const field = symbols.find(({ kind }) => kind === 'field');
      if (field) this.note(lastPartOf(name), [field], 'write');
      else this.name(name, scope, true);
      this.initializer(initializer, scope, () => field && this.shapes.ofSymbol(field, bindings));
    }
    this.statement(body?.block, scope);
  }

  private signature({ returns, parameters }: ast.FunctionTypeNode, scope: Scope): Scope {
    for (const parameter of parameters) this.parameter(parameter, scope);
    this.visit(returns, scope);
    return scope;
  }

  private parameter(node: ast.Parameter, scope: Scope): void {
    this.visit(node.type, scope);
    this.visit(node.defaultValue, scope);
    if (node.name) this.declared(node.name, scope.declare('parameter', node.name, node, { type: node.type }));
  }

  private statement(node: ast.Statement | undefined, outer: Scope): void {
    if (!node) return;
    switch (node.kind) {
      case 'block': {
        const scope = this.open(node, outer.child());
        this.blocks.push(node);
        return node.statements.forEach((statement) => this.statement(statement, scope));
      }
      case 'expression':
        return this.visit(node.expression, outer);
      case 'declarations':
        return node.declarations.forEach((declaration) => this.local(declaration, outer));
      case 'if':
      case 'switch':
      case 'while':
      case 'do':
      case 'for': {
        const scope = this.open(node, outer.child());
        if ('setup' in node) this.statement(node.setup, scope);
        if (node.condition?.kind === 'variable') this.local(node.condition, scope);
        else this.visit(node.condition, scope);
        if (node.kind === 'for') this.visit(node.step, scope);
        for (const body of node.kind === 'if' ? [node.then, node.otherwise] : [node.body]) this.statement(body, scope);
        return;
      }
      case 'rangeFor': {
        this.visit(node.range, outer);
        const scope = this.open(node, outer.child());
        const symbol = this.local(node.variable, scope);
        symbol?.define({ ...symbol.details, range: node.range });
        return this.statement(node.body, scope);
      }
      case 'case':
      case 'return':
        return this.visit(node.value, outer);
      case 'try':
        this.statement(node.body, outer);
        for (const handler of node.handlers) {
          const scope = this.open(handler, outer.child());
          if (handler.parameter) this.parameter(handler.parameter, scope);
          this.statement(handler.body, scope);
        }
    }
  }

  private local(node: ast.Declaration, scope: Scope): CodeSymbol | undefined {
    const symbol = this.table.declare(node, scope);
    // Macros such as GET_TILING_DATA declare locals too.
    if (symbol) this.table.declared.set(node, symbol);
    this.declaration(node, scope);
    return symbol;
  }

  private initializer(node: ast.Initializer | undefined, scope: Scope, target: () => Shape | undefined): void {
    if (node?.style === 'parentheses') this.list(node.arguments.at(0), node.arguments, scope, [target()]);
    else if (node?.value.kind === 'braces') this.braces(node.value, scope, [target()]);
    else this.visit(node?.value, scope);
  }

  private braces(node: ast.BracedList, scope: Scope, targets: readonly (Shape | undefined)[]): void {
    if (!node.designators) return this.list(node, node.elements, scope, targets);
    for (const [index, element] of node.elements.entries()) {
      const text = node.designators[index];
      const before = { start: index > 0 ? node.elements[index - 1].end : node.start, end: element.start };
      if (text) this.note({ ...before, text }, memberOf(targets.at(0), text).symbols, 'write');
      this.visit(element, scope);
    }
  }

  private list(
    span: Span | undefined,
    values: readonly ast.Expression[],
    scope: Scope,
    targets: ValueList['targets'],
  ): void {
    if (span) this.lists.push({ span, values, scope, targets });
    for (const value of values) this.visit(value, scope);
  }

  private call(node: CallNode, scope: Scope): void {
    this.calls.push({ node, scope });
    const found = this.shapes.calleesOf(node, scope);
    this.reference(node.callee, scope, 'read', found);
    if (node.kind === 'launch') for (const value of node.configuration) this.visit(value, scope);
    if (found.symbols.length > 0 && found.symbols.every(({ isType }) => isType)) {
      return this.list(node, node.arguments, scope, [this.shapes.of(node, scope)]);
    }
    for (const [index, argument] of node.arguments.entries()) {
      const targetIn = ({ functionType, inner }: CodeSymbol): Shape | undefined => {
        const parameter = functionType?.parameters.at(index);
        return parameter && shapeOfType(parameter.type, inner);
      };
      if (argument.kind === 'braces') this.braces(argument, scope, found.symbols.map(targetIn));
      else this.visit(argument, scope);
    }
  }

  private reference(node: ast.Expression, scope: Scope, role: Occurrence['role'], found?: Found): void {
    if (node.kind !== 'name' && node.kind !== 'member') return this.visit(node, scope);
    if (node.kind === 'member') this.visit(node.base, scope);
    const { name } = node;
    if (name.parts.length > 1) this.name({ ...name, parts: name.parts.slice(0, -1) }, scope, true);
    const part = lastPartOf(name);
    this.note(part, (found ?? this.shapes.denoted(node, scope)).symbols, role);
    for (const argument of part.templateArguments ?? []) this.visit(argument, scope);
  }

  private visit(node: ast.TypeOrExpression | undefined, scope: Scope): void {
    if (!node) return;
    switch (node.kind) {
      case 'name':
      case 'member':
        return this.reference(node, scope, 'read');
      case 'named':
        return this.name(node.name, scope, true);
      case 'call':
      case 'launch':
        return this.call(node, scope);
      case 'function':
        return void this.signature(node, scope.child());
      case 'construct':
      case 'new':
        this.visit(node.type, scope);
        if (node.kind === 'new') for (const value of node.placement) this.visit(value, scope);
        return this.initializer(node.initializer, scope, () => shapeOfType(node.type, scope));
      case 'lambda':
        return this.lambda(node, scope);
      case 'statementExpression':
        return this.statement(node.body, scope);
      case 'binary':
        this.reference(node.left, scope, ASSIGNMENT.test(node.operator) ? 'write' : 'read');
        if (node.right.kind === 'braces') return this.braces(node.right, scope, [this.shapes.of(node.left, scope)]);
        return this.visit(node.right, scope);
      case 'unary':
      case 'postfix':
        return this.reference(node.operand, scope, node.operator.length === 2 ? 'write' : 'read');
      case 'sizeofPack':
        return this.note({ ...node, text: node.name }, lookup(node.name, scope).symbols, 'read');
      default:
        for (const child of childrenOf(node)) this.visit(child, scope);
    }
  }

  private lambda(node: ast.Lambda, outer: Scope): void {
    const templateScope = outer.withParameters([node.templateParameters ?? []]);
    if (templateScope !== outer) this.templateParameters(templateScope);
    const scope = this.open(node, templateScope.child());
    for (const capture of node.captures) {
      const name = { start: capture.start, end: capture.value?.start ?? capture.end, text: capture.name };
      this.visit(capture.value, outer);
      if (capture.value) this.declared(name, scope.declare('variable', name, capture));
      else if (capture.name !== 'this') this.note(name, lookup(capture.name, outer).symbols, 'read');
    }
    this.statement(node.body, this.signature(node.type, scope));
  }

  private name(name: ast.Name, scope: Scope, prefersType = false): void {
    // The parser may have taken a constant in a template's arguments for a type.
    const wantsType = prefersType && resolveName(name, scope, { wantsType: true }).symbols.length > 0;
    const onPart = (part: ast.NamePart, { symbols }: Found): void => {
      if (part.decltype) this.visit(part.decltype, scope);
      else this.note(part, wantsType ? symbols.slice(-1) : symbols, 'read');
      for (const argument of part.templateArguments ?? []) this.visit(argument, scope);
    };
    resolveName(name, scope, { wantsType, onPart });
  }

  private declared(part: ast.NamePart, symbol: CodeSymbol | undefined): void {
    if (symbol) this.note(part, [symbol], 'declaration');
  }

  private note(part: ast.NamePart, symbols: readonly CodeSymbol[], role: Occurrence['role']): void {
    this.occurrences.push({ span: part, name: part.text, symbols, role });
  }

  private open(span: Span, scope: Scope): Scope {
    this.scopes.push({ span, scope });
    return scope;
  }
}

const ASSIGNMENT = /^([-+*/%&|^]|<<|>>)?=$/;

function childrenOf(node: ast.TypeOrExpression): readonly (ast.TypeOrExpression | undefined)[] {
  switch (node.kind) {
    case 'array':
      return [node.inner, node.length];
    case 'conditional':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'subscript':
      return [node.base, node.index];
    case 'cast':
      return [node.type, node.operand];
    case 'braces':
      return node.elements;
    case 'trait':
      return node.operands;
    case 'expansion':
      return [node.pattern];
    case 'fold':
      return [node.left, node.right];
    default:
      return 'inner' in node ? [node.inner] : 'operand' in node ? [node.operand] : [];
  }
}
