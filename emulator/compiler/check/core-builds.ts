/** Joins the two builds of a unit whose code differs between cube and vector cores. */
import type { Stmt } from '../model/ir';
import * as build from './build';
import { callPrelude } from './call-building';
import { isCompound } from './type-table';
import type { Unit } from './unit';
import type { VariableSymbol } from './variable-symbol';

/** Makes each kernel of `vector` run the body of its twin in `cube` when it finds itself on a cube core. */
export function joinCoreBuilds(vector: Unit, cube: Unit): void {
  for (const kernel of vector.kernels) {
    const twin = cube.kernels.find(
      (other) => other.qualifiedName === kernel.qualifiedName && other.parameters.length === kernel.parameters.length,
    );
    const [own, other] = [kernel.definition(), twin?.definition()];
    if (!own || !other) continue;
    // An empty span is no place in the user's code, so the debugger does not stop at the test.
    const span = { start: 0, end: 0 };
    const handOver = other.parameters.map((parameter, index): Stmt => {
      const source = build.storageOf(own.parameters[index] as VariableSymbol, span);
      const value = isCompound(source.type)
        ? build.prvalue(parameter.type, span, { kind: 'copy', source })
        : build.load(source);
      (parameter as VariableSymbol).initializer = () => value;
      return { kind: 'declare', span, variable: parameter };
    });
    const choice: Stmt = {
      kind: 'if',
      span,
      condition: callPrelude('__belay_is_cube_core', [], span, vector.global),
      then: build.block([...handOver, other.body], other.body.span),
      otherwise: own.body,
    };
    kernel.replaceDefinition({ ...own, body: build.block([choice], own.body.span) });
  }
}
