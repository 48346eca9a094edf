/**
 * The syntax tree. It is immutable plain data: a template's tree is checked once for each instantiation.
 *
 * The parser settles what changes the shape of the tree (`a * b;`, `(T)-1`, `f<x>(y)`). It need not settle what a
 * bare name means: where a type or an expression may stand, the checker accepts a `named` type for a `name`
 * expression and the reverse, and it reads a `call` of a name that denotes a type as a functional cast.
 */
import type { Span } from '../source';

// Names

export interface NamePart extends Span {
  /** An identifier, `~Name`, `operator+`, `operator()`, `operator new[]`, `operator""_x`, or `operator` for a conversion. */
  readonly text: string;
  readonly templateArguments?: readonly TypeOrExpression[];
  readonly conversionType?: TypeNode;
  /** Set for the first part of `decltype(e)::name`. */
  readonly decltype?: Expression;
}

export interface Name extends Span {
  /** Starts with `::`. */
  readonly isGlobal: boolean;
  readonly parts: readonly NamePart[];
}

/** `[[ns::name(args)]]`, `__attribute__((name(args)))`, `alignas(x)` or `[aicore]`. `__name__` is given as `name`. */
export interface Attribute extends Span {
  /** With its namespace, as in `belay::wide`; `gnu::` is dropped. */
  readonly name: string;
  /** Empty when the arguments are not types or expressions. */
  readonly arguments: readonly TypeOrExpression[];
}

// Types, with declarators folded in. `volatile` and `restrict` are dropped.

export type BuiltinTypeName =
  | 'void'
  | 'bool'
  | 'char'
  | 'signed char'
  | 'unsigned char'
  | 'wchar_t'
  | 'char16_t'
  | 'char32_t'
  | 'short'
  | 'unsigned short'
  | 'int'
  | 'unsigned int'
  | 'long'
  | 'unsigned long'
  | 'long long'
  | 'unsigned long long'
  | '__int128'
  | 'unsigned __int128'
  | '_Float16'
  | '__bf16'
  | 'float'
  | 'double'
  | 'long double';

export type TypeNode = Span &
  (
    | { readonly kind: 'builtin'; readonly name: BuiltinTypeName }
    | { readonly kind: 'named'; readonly name: Name; readonly elaborated?: ClassKey | 'enum' }
    | { readonly kind: 'auto'; readonly isDecltype: boolean }
    /** Also GNU `typeof`, which drops references. */
    | { readonly kind: 'decltype'; readonly operand: Expression; readonly isTypeof?: boolean }
    | { readonly kind: 'const'; readonly inner: TypeNode }
    | { readonly kind: 'pointer'; readonly inner: TypeNode }
    | { readonly kind: 'reference'; readonly inner: TypeNode; readonly isRvalue: boolean }
    | { readonly kind: 'array'; readonly inner: TypeNode; readonly length?: Expression }
    | { readonly kind: 'memberPointer'; readonly inner: TypeNode; readonly owner: Name }
    | FunctionTypeNode
    /** The type defined in place by `struct { ... } x;`. The same declaration object precedes it in the list. */
    | { readonly kind: 'defined'; readonly declaration: ClassDeclaration | EnumDeclaration }
  );

export interface FunctionTypeNode extends Span {
  readonly kind: 'function';
  /** The trailing return type where there is one; `void` for constructors and destructors; a conversion's target. */
  readonly returns: TypeNode;
  /** Empty for `(void)`. */
  readonly parameters: readonly Parameter[];
  readonly isVariadic: boolean;
  readonly isConst: boolean;
  readonly refQualifier?: '&' | '&&';
}

export interface Parameter extends Span {
  readonly name?: NamePart;
  readonly type: TypeNode;
  readonly isPack: boolean;
  readonly defaultValue?: Expression;
  readonly attributes: readonly Attribute[];
}

/** A template argument or trait operand. `Ts...` is an `expansion` expression whose pattern may be a type. */
export type TypeOrExpression = TypeNode | Expression;

// Expressions. Their kinds differ from every kind of type, so `kind` tells the two apart.

export type Expression = Span &
  /** `suffix` is in lower case, and may be user-defined (`ms`, `_kb`). */
  (
    | { readonly kind: 'integer'; readonly value: bigint; readonly suffix: string; readonly isDecimal: boolean }
    | { readonly kind: 'real'; readonly value: number; readonly suffix: string }
    | { readonly kind: 'character'; readonly value: number; readonly type: BuiltinTypeName }
    /** Adjacent literals are joined. `units` are code units (UTF-8 for `char`) without the terminator. */
    | {
        readonly kind: 'string';
        readonly units: readonly number[];
        readonly type: BuiltinTypeName;
        readonly suffix: string;
      }
    | { readonly kind: 'boolean'; readonly value: boolean }
    | { readonly kind: 'nullptr' }
    | { readonly kind: 'this' }
    | { readonly kind: 'name'; readonly name: Name }
    | { readonly kind: 'parenthesized'; readonly operand: Expression }
    | {
        readonly kind: 'unary';
        readonly operator: '+' | '-' | '!' | '~' | '*' | '&' | '++' | '--';
        readonly operand: Expression;
      }
    | { readonly kind: 'postfix'; readonly operator: '++' | '--'; readonly operand: Expression }
    /** Includes assignments, the comma, `.*` and `->*`. `and`, `or` and the like are given as symbols. */
    | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
    | {
        readonly kind: 'conditional';
        readonly condition: Expression;
        readonly whenTrue: Expression;
        readonly whenFalse: Expression;
      }
    | { readonly kind: 'call'; readonly callee: Expression; readonly arguments: readonly Expression[] }
    | {
        readonly kind: 'launch';
        readonly callee: Expression;
        readonly configuration: readonly Expression[];
        readonly arguments: readonly Expression[];
      }
    | { readonly kind: 'subscript'; readonly base: Expression; readonly index: Expression }
    | { readonly kind: 'member'; readonly base: Expression; readonly isArrow: boolean; readonly name: Name }
    /** The operand of a C-style cast may be `braces`: a compound literal. */
    | { readonly kind: 'cast'; readonly style: CastStyle; readonly type: TypeNode; readonly operand: Expression }
    /** `T(a, b)` and `T{a, b}`. */
    | { readonly kind: 'construct'; readonly type: TypeNode; readonly initializer: Initializer }
    | BracedList
    | { readonly kind: 'sizeof' | 'alignof' | 'noexcept' | 'typeid'; readonly operand: TypeOrExpression }
    | { readonly kind: 'sizeofPack'; readonly name: string }
    /** A built-in that takes types: `__is_class(T)`, `__builtin_offsetof(T, a.b)`, `__builtin_bit_cast(T, e)`. */
    | { readonly kind: 'trait'; readonly name: string; readonly operands: readonly TypeOrExpression[] }
    /** `new T[n]` has an `array` type whose length need not be constant. */
    | {
        readonly kind: 'new';
        readonly placement: readonly Expression[];
        readonly type: TypeNode;
        readonly initializer?: Initializer;
      }
    | { readonly kind: 'delete'; readonly isArray: boolean; readonly operand: Expression }
    | { readonly kind: 'throw'; readonly operand?: Expression }
    | Lambda
    | { readonly kind: 'expansion'; readonly pattern: TypeOrExpression }
    /** `(left op ... op right)`; a unary fold lacks one side. */
    | { readonly kind: 'fold'; readonly operator: string; readonly left?: Expression; readonly right?: Expression }
    | { readonly kind: 'statementExpression'; readonly body: Block }
    /** Stands for text that the parser has already reported. */
    | { readonly kind: 'invalid' }
  );

export type CastStyle = 'c' | 'static' | 'reinterpret' | 'const' | 'dynamic';

export interface BracedList extends Span {
  readonly kind: 'braces';
  readonly elements: readonly Expression[];
  /** The `.field` before each element, when any element has one. */
  readonly designators?: readonly (string | undefined)[];
}

export type Initializer =
  | { readonly style: 'equals'; readonly value: Expression }
  | { readonly style: 'braces'; readonly value: BracedList }
  | { readonly style: 'parentheses'; readonly arguments: readonly Expression[] };

export interface Lambda extends Span {
  readonly kind: 'lambda';
  readonly defaultCapture?: '=' | '&';
  readonly captures: readonly Capture[];
  /** `returns` is `auto` when none is written; `isConst` unless the lambda is `mutable`. */
  readonly type: FunctionTypeNode;
  readonly templateParameters?: readonly TemplateParameter[];
  readonly body: Block;
}

/** `[this]` has the name `this` and is by reference; `[*this]` is not. */
export interface Capture extends Span {
  readonly name: string;
  readonly isByReference: boolean;
  readonly value?: Expression;
}

// Statements

export interface Block extends Span {
  readonly kind: 'block';
  readonly statements: readonly Statement[];
}

export type Condition = Expression | VariableDeclaration;

export type Statement = Span &
  (
    | Block
    | { readonly kind: 'empty' | 'break' | 'continue' }
    | { readonly kind: 'expression'; readonly expression: Expression }
    | { readonly kind: 'declarations'; readonly declarations: readonly Declaration[] }
    | {
        readonly kind: 'if';
        readonly isConstexpr: boolean;
        readonly setup?: Statement;
        readonly condition: Condition;
        readonly then: Statement;
        readonly otherwise?: Statement;
      }
    | { readonly kind: 'switch'; readonly setup?: Statement; readonly condition: Condition; readonly body: Statement }
    | { readonly kind: 'while'; readonly condition: Condition; readonly body: Statement }
    | { readonly kind: 'do'; readonly condition: Expression; readonly body: Statement }
    | {
        readonly kind: 'for';
        readonly setup?: Statement;
        readonly condition?: Condition;
        readonly step?: Expression;
        readonly body: Statement;
      }
    | {
        readonly kind: 'rangeFor';
        readonly variable: VariableDeclaration | BindingDeclaration;
        readonly range: Expression;
        readonly body: Statement;
      }
    /** Labels stand alone in their block, before the statement that they mark. `default:` has no value. */
    | { readonly kind: 'case'; readonly value?: Expression; readonly lastValue?: Expression }
    | { readonly kind: 'label' | 'goto'; readonly label: string }
    | { readonly kind: 'return'; readonly value?: Expression }
    | { readonly kind: 'try'; readonly body: Block; readonly handlers: readonly Handler[] }
    /** Valid C++ that Belay does not run, such as `asm`. */
    | { readonly kind: 'unsupported'; readonly what: string }
    /** Stands for text that the parser has already reported; `declaredNames` might have been declared by it. */
    | { readonly kind: 'invalid'; readonly declaredNames: readonly string[] }
  );

export interface Handler extends Span {
  /** Absent for `catch (...)`. */
  readonly parameter?: Parameter;
  readonly body: Block;
}

// Declarations. `int a, b;` gives two; `extern "C" { ... }` gives its contents, marked `isExternC`.

export type Declaration =
  | VariableDeclaration
  | BindingDeclaration
  | FunctionDeclaration
  | ClassDeclaration
  | EnumDeclaration
  | AliasDeclaration
  | (Span &
      /** `namespace a::b {}` is given nested. */
      (
        | {
            readonly kind: 'namespace';
            readonly name?: NamePart;
            readonly isInline: boolean;
            readonly members: readonly Declaration[];
          }
        | { readonly kind: 'namespaceAlias'; readonly name: NamePart; readonly target: Name }
        | { readonly kind: 'usingNamespace'; readonly target: Name }
        | { readonly kind: 'using'; readonly target: Name; readonly isPack: boolean }
        | { readonly kind: 'staticAssert'; readonly condition: Expression; readonly text?: string }
        | { readonly kind: 'access'; readonly access: Access }
        /** `friend class X;`, in a template or not. Friend functions are function declarations. */
        | { readonly kind: 'friendClass'; readonly name: Name }
        | {
            readonly kind: 'deductionGuide';
            readonly name: NamePart;
            readonly templateHeads: readonly TemplateHead[];
            readonly type: FunctionTypeNode;
          }
        /** `template class X<int>;`; the `extern` form is dropped. */
        | {
            readonly kind: 'explicitInstantiation';
            readonly declaration: ClassDeclaration | FunctionDeclaration | VariableDeclaration;
          }
        | { readonly kind: 'invalid'; readonly declaredNames: readonly string[] }
      ));

export type Access = 'public' | 'protected' | 'private';
export type ClassKey = 'class' | 'struct' | 'union';

/** The parameters of one `template <...>`; empty for `template <>`. */
export type TemplateHead = readonly TemplateParameter[];

export interface TemplateParameter extends Span {
  readonly kind: 'type' | 'value' | 'template';
  readonly name?: NamePart;
  readonly isPack: boolean;
  /** Of a value parameter. */
  readonly type?: TypeNode;
  readonly defaultArgument?: TypeOrExpression;
}

interface Declared extends Span {
  /** Outermost first: a member template defined outside its class template has two. */
  readonly templateHeads: readonly TemplateHead[];
  /** From every position in the declaration. */
  readonly attributes: readonly Attribute[];
}

export interface Specifiers {
  readonly isStatic?: boolean;
  readonly isExtern?: boolean;
  readonly isExternC?: boolean;
  readonly isInline?: boolean;
  readonly isConstexpr?: boolean;
  readonly isThreadLocal?: boolean;
  readonly isMutable?: boolean;
  readonly isVirtual?: boolean;
  readonly isExplicit?: boolean;
  readonly isFriend?: boolean;
}

/** A variable or a data member. */
export interface VariableDeclaration extends Declared {
  readonly kind: 'variable';
  /** Absent for an unnamed bit-field. */
  readonly name?: Name;
  readonly type: TypeNode;
  readonly specifiers: Specifiers;
  readonly initializer?: Initializer;
  readonly bitWidth?: Expression;
}

/** `auto& [a, b] = value;` */
export interface BindingDeclaration extends Span {
  readonly kind: 'bindings';
  readonly names: readonly NamePart[];
  readonly type: TypeNode;
  readonly initializer?: Initializer;
}

export interface FunctionDeclaration extends Declared {
  readonly kind: 'function';
  readonly role: 'ordinary' | 'constructor' | 'destructor' | 'conversion';
  readonly name: Name;
  readonly type: FunctionTypeNode;
  readonly specifiers: Specifiers;
  readonly marker?: 'default' | 'delete' | 'pure';
  readonly isOverride: boolean;
  /** Present for a definition. Bodies in Belay's headers are parsed on the first call; the result is kept. */
  readonly body?: () => FunctionBody;
}

export interface FunctionBody {
  readonly memberInitializers: readonly MemberInitializer[];
  readonly block: Block;
}

export interface MemberInitializer extends Span {
  readonly name: Name;
  readonly initializer: Initializer;
  readonly isPack: boolean;
}

export interface ClassDeclaration extends Declared {
  readonly kind: 'class';
  readonly key: ClassKey;
  /** A specialisation has template arguments on the last part. */
  readonly name?: Name;
  readonly bases: readonly BaseSpecifier[];
  /** Absent for a forward declaration. */
  readonly members?: readonly Declaration[];
  /** `union { ... };` with neither name nor declarator: its fields belong to the enclosing scope. */
  readonly isAnonymous: boolean;
  /** The `#pragma pack` in force. */
  readonly packBytes?: number;
}

export interface BaseSpecifier extends Span {
  readonly type: TypeNode;
  readonly access?: Access;
  readonly isVirtual: boolean;
  readonly isPack: boolean;
}

export interface EnumDeclaration extends Span {
  readonly kind: 'enum';
  readonly name?: Name;
  readonly isScoped: boolean;
  readonly underlying?: TypeNode;
  /** Absent for a forward declaration. */
  readonly enumerators?: readonly { readonly name: NamePart; readonly value?: Expression }[];
}

/** `typedef` or `using name = type;`. */
export interface AliasDeclaration extends Declared {
  readonly kind: 'alias';
  readonly name: NamePart;
  readonly type: TypeNode;
}
