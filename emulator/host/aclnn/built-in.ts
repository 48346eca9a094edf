import { ELEMENTWISE_PLANNERS } from './elementwise';
import type { Planner } from './executor';
import { MATMUL_PLANNERS } from './matmul';
import { planReduceSum } from './reduce-sum';

/** The toolkit's own operators that Belay has, by the name of their second phase. */
export const BUILT_IN_PLANNERS: Readonly<Record<string, Planner>> = {
  aclnnReduceSum: planReduceSum,
  ...ELEMENTWISE_PLANNERS,
  ...MATMUL_PLANNERS,
};
