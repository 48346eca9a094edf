import { it } from 'vitest';
import { expectSameBitsAsReference } from './simd-trials';

it('gives the same bits for any shape, stride and type', expectSameBitsAsReference);
