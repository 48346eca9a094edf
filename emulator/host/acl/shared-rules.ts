import type { FindingKind } from '../../machine/machine';

export const outOfBounds: FindingKind = { id: 'out-of-bounds', severity: 'error' };
export const dtypeUnsupported: FindingKind = { id: 'dtype-unsupported', severity: 'error' };
export const apiUnsupported: FindingKind = { id: 'api-unsupported', severity: 'error' };
