export type { Int64 } from '../numbers/int64';

/** A C++ scalar. Pointers, references, `bool` (0 or 1), enums and floats of any width are numbers. */
export type Value = number | bigint;
