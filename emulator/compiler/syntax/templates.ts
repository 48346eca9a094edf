import type { TemplateParameter, TypeOrExpression } from './ast';
import { parseParameter, parseTypeId } from './declarators';
import { TYPE } from './name-table';
import { parseIdentifier } from './names';
import type { Parser } from './parser';

// template-parameters: '<' (parameter (',' parameter)*)? '>'
/** Declares the parameters in the innermost scope. */
export function parseTemplateParameters(parser: Parser): TemplateParameter[] {
  const parameters: TemplateParameter[] = [];
  parser.descend();
  parser.expect('<');
  if (!parser.at('>')) {
    do parameters.push(startsTypeParameter(parser) ? parseTypeParameter(parser) : parseValueParameter(parser));
    while (parser.accept(','));
  }
  parser.expect('>');
  parser.ascend();
  return parameters;
}

/** `typename T::size_type N` is a value. */
function startsTypeParameter(parser: Parser): boolean {
  if (!parser.at('typename') && !parser.at('class')) return parser.at('template');
  const following = parser.peek(parser.peek(1).kind === 'identifier' ? 2 : 1).text;
  return following !== '::' && following !== '<';
}

// type-parameter: ('template' template-parameters)? ('typename' | 'class') '...'? identifier? ('=' type)?
function parseTypeParameter(parser: Parser): TemplateParameter {
  const from = parser.index;
  const kind = parser.accept('template') ? 'template' : 'type';
  if (kind === 'template') {
    const outerScope = parser.enterScope();
    parseTemplateParameters(parser);
    parser.scope = outerScope;
  }
  if (!parser.accept('class')) parser.expect('typename');
  const isPack = parser.accept('...');
  const name = parser.atKind('identifier') ? parseIdentifier(parser) : undefined;
  const defaultArgument: TypeOrExpression | undefined = parser.accept('=') ? parseTypeId(parser) : undefined;
  if (name) parser.scope.members.declare(name.text, TYPE);
  return parser.node(from, { kind, name, isPack, defaultArgument });
}

function parseValueParameter(parser: Parser): TemplateParameter {
  const { name, type, isPack, defaultValue, start, end } = parseParameter(parser, '>');
  return { kind: 'value', name, isPack, type, defaultArgument: defaultValue, start, end };
}
