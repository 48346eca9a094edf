/** A number whenever it is a safe integer. */
export type Int64 = number | bigint;

/** A C++ scalar. Pointers, references, `bool` (0 or 1), enums and floats of any width are numbers. */
export type Value = number | bigint;
