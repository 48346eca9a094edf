/**
 * What an editor knows of a unit's names. The checker sees a template only once it is instantiated, and nothing of a
 * statement with a mistake in it; these symbols come from the syntax alone, so they also cover all of that.
 */
import type { MacroDefinition } from '../../emulator/compiler/preprocess/options';
import type { Span } from '../../emulator/compiler/source';
import type * as ast from '../../emulator/compiler/syntax/ast';

export type SymbolKind =
  | 'namespace'
  | 'class'
  | 'enum'
  | 'enumerator'
  | 'alias'
  | 'function'
  | 'method'
  | 'constructor'
  | 'field'
  | 'variable'
  | 'parameter'
  | 'typeParameter'
  | 'valueParameter'
  | 'macro';

export interface Site {
  readonly name: Span;
  readonly whole: Span;
  readonly isDefinition: boolean;
}

export interface SymbolDetails {
  readonly node?: ast.Declaration;
  readonly type?: ast.TypeNode;
  /** The initial value, or a template parameter's default. */
  readonly value?: ast.TypeOrExpression;
  /** For the variable of a range `for`: what it runs over. */
  readonly range?: ast.Expression;
  readonly access?: ast.Access;
  readonly macro?: MacroDefinition;
}

export class CodeSymbol {
  readonly sites: Site[] = [];
  /** Those of a class template, which stand in for members that the primary template lacks. */
  readonly specializations: CodeSymbol[] = [];
  /** Declares the members of a namespace, class or enum on the first call. */
  members: () => Scope | undefined = () => undefined;
  private templateScope: Scope | undefined;

  constructor(
    readonly kind: SymbolKind,
    readonly name: string,
    readonly scope: Scope,
    public details: SymbolDetails = {},
  ) {}

  /** Where the names in its own declaration are looked up: its scope, and its template parameters. */
  get inner(): Scope {
    return (this.templateScope ??= this.scope.withParameters(templateHeadsOf(this.details.node)));
  }

  get templateParameters(): CodeSymbol[] {
    return this.inner === this.scope ? [] : this.inner.parameters;
  }

  get qualifiedName(): string {
    const container = this.scope.isLocal ? undefined : this.scope.container;
    return container?.name ? `${container.qualifiedName}::${this.name}` : this.name;
  }

  get site(): Site {
    return this.sites.find(({ isDefinition }) => isDefinition) ?? this.sites[0];
  }

  get functionType(): ast.FunctionTypeNode | undefined {
    const { type, value } = this.details;
    return type?.kind === 'function' ? type : value?.kind === 'lambda' ? value.type : undefined;
  }

  get isType(): boolean {
    return ['class', 'enum', 'alias', 'typeParameter'].includes(this.kind);
  }

  get isConstant(): boolean {
    const { node, type } = this.details;
    if (this.kind === 'enumerator' || this.kind === 'valueParameter') return true;
    return type?.kind === 'const' || (node?.kind === 'variable' && node.specifiers.isConstexpr === true);
  }

  /** A definition says more than the declarations before it. */
  define(details: SymbolDetails): void {
    this.details = details;
    this.templateScope = undefined;
  }
}

export class Scope {
  readonly names = new Map<string, CodeSymbol[]>();
  /** Namespaces that a using-directive makes visible, and inline or unnamed ones. */
  readonly usings: Scope[] = [];
  /** In the order of a template's head; an unnamed one has an empty name. */
  readonly parameters: CodeSymbol[] = [];
  readonly constructors: CodeSymbol[] = [];
  /** The classes and enums that are defined here, named or not. */
  readonly definedTypes = new Map<ast.Declaration, CodeSymbol>();

  constructor(
    readonly parent: Scope | undefined,
    /** The namespace, class or enum whose members these are. */
    readonly owner?: CodeSymbol,
    readonly isLocal = false,
  ) {}

  get container(): CodeSymbol | undefined {
    return this.owner ?? this.parent?.container;
  }

  get enclosingClass(): CodeSymbol | undefined {
    return this.owner?.kind === 'class' ? this.owner : this.parent?.enclosingClass;
  }

  get global(): Scope {
    return this.parent?.global ?? this;
  }

  child(): Scope {
    return new Scope(this, undefined, true);
  }

  add(symbol: CodeSymbol): CodeSymbol {
    const others = this.names.get(symbol.name);
    if (others) others.push(symbol);
    else this.names.set(symbol.name, [symbol]);
    return symbol;
  }

  declare(kind: SymbolKind, name: ast.NamePart, whole: Span, details?: SymbolDetails): CodeSymbol {
    const symbol = this.add(new CodeSymbol(kind, name.text, this, details));
    symbol.sites.push({ name, whole, isDefinition: true });
    return symbol;
  }

  withParameters(heads: readonly ast.TemplateHead[]): Scope {
    const parameters = heads.flat();
    if (parameters.length === 0) return this;
    const scope = this.child();
    for (const parameter of parameters) {
      const kind = parameter.kind === 'value' ? 'valueParameter' : 'typeParameter';
      const name = parameter.name ?? { text: '', start: parameter.end, end: parameter.end };
      const details = { type: parameter.type, value: parameter.defaultArgument };
      scope.parameters.push(scope.declare(kind, name, parameter, details));
    }
    return scope;
  }
}

export function templateHeadsOf(node: ast.Declaration | undefined): readonly ast.TemplateHead[] {
  return node && 'templateHeads' in node ? node.templateHeads : [];
}

export function lastPartOf(name: ast.Name): ast.NamePart {
  return name.parts[name.parts.length - 1];
}

export function holds(span: Span, position: number): boolean {
  return span.start <= position && position <= span.end;
}
