import type { Expr } from '../model/ir';
import type { Target } from './link';

/** By the name of each native, the calls of it that the user wrote. An argument that is no literal is undefined. */
export type NativeCalls = ReadonlyMap<string, readonly (readonly (bigint | undefined)[])[]>;

/** Every native that a function can reach through direct calls. */
export function findNativeCalls(root: Target): NativeCalls {
  const calls = new Map<string, (bigint | undefined)[][]>();
  const reached = new Set([root]);
  for (const target of reached) {
    if (target.kind !== 'routine') continue;
    for (const callee of target.callees) {
      reached.add(callee);
      if (callee.kind === 'native' && !calls.has(callee.name)) calls.set(callee.name, []);
    }
    for (const flow of target.survey.flows) {
      if (flow.kind === 'call') calls.get(flow.target.linkName ?? '')?.push(flow.arguments.map(literalOf));
    }
  }
  return calls;
}

function literalOf(expr: Expr): bigint | undefined {
  return expr.kind === 'integer' ? expr.value : expr.kind === 'convert' ? literalOf(expr.operand) : undefined;
}
