/** What the compiler itself defines: the macros of a 64-bit little-endian Linux GCC, and GCC's spellings of keywords. */

/** Their values are computed at each use. */
export const BUILTIN_MACRO_NAMES: ReadonlySet<string> = new Set([
  '__FILE__',
  '__FILE_NAME__',
  '__BASE_FILE__',
  '__LINE__',
  '__COUNTER__',
  '__has_include',
  '__has_include_next',
  '__has_attribute',
  '__has_cpp_attribute',
  '__has_builtin',
  '__has_feature',
  '__has_extension',
  '__has_warning',
  '_Pragma',
]);

const VALUES: Record<string, string | number> = {
  __BELAY__: 1,
  __cplusplus: '201703L',
  __STDC__: 1,
  __STDC_HOSTED__: 1,
  __GNUC__: 9,
  __GNUC_MINOR__: 4,
  __GNUC_PATCHLEVEL__: 0,
  __GNUG__: 9,
  __VERSION__: '"Belay"',
  __linux__: 1,
  __linux: 1,
  __unix__: 1,
  __LP64__: 1,
  _LP64: 1,
  __EXCEPTIONS: 1,
  __cpp_exceptions: '199711L',
  __cpp_constexpr: '201603L',
  __cpp_if_constexpr: '201606L',
  __cpp_inline_variables: '201606L',
  __cpp_fold_expressions: '201603L',
  // Runs are reproducible, so the time of compilation is fixed.
  __DATE__: '"Jan  1 1970"',
  __TIME__: '"00:00:00"',
  __TIMESTAMP__: '"Thu Jan  1 00:00:00 1970"',
  __ORDER_LITTLE_ENDIAN__: 1234,
  __ORDER_BIG_ENDIAN__: 4321,
  __BYTE_ORDER__: 1234,
  __CHAR_BIT__: 8,
  __SIZEOF_SHORT__: 2,
  __SIZEOF_INT__: 4,
  __SIZEOF_LONG__: 8,
  __SIZEOF_LONG_LONG__: 8,
  __SIZEOF_POINTER__: 8,
  __SIZEOF_SIZE_T__: 8,
  __SIZEOF_FLOAT__: 4,
  __SIZEOF_DOUBLE__: 8,
  __SCHAR_MAX__: 127,
  __SHRT_MAX__: 32767,
  __INT_MAX__: 2147483647,
  __LONG_MAX__: '9223372036854775807L',
  __LONG_LONG_MAX__: '9223372036854775807LL',
  __SIZE_MAX__: '18446744073709551615UL',
  __SIZE_TYPE__: 'unsigned long',
  __PTRDIFF_TYPE__: 'long',
  __INTPTR_TYPE__: 'long',
  __UINTPTR_TYPE__: 'unsigned long',
  __FLT_MAX__: '3.40282346638528859812e+38F',
  __FLT_MIN__: '1.17549435082228750797e-38F',
  __FLT_EPSILON__: '1.1920928955078125e-7F',
  __DBL_MAX__: '1.79769313486231570815e+308',
  __DBL_MIN__: '2.22507385850720138309e-308',
  __DBL_EPSILON__: '2.22044604925031308085e-16',
  __alignof: 'alignof',
  __alignof__: 'alignof',
  __asm: 'asm',
  __asm__: 'asm',
  __attribute: '__attribute__',
  __const: 'const',
  __decltype: 'decltype',
  __fp16: '_Float16',
  __inline: 'inline',
  __inline__: 'inline',
  __restrict__: '__restrict',
  __signed__: 'signed',
  __thread: 'thread_local',
  __typeof: '__typeof__',
  __volatile__: 'volatile',
  _Static_assert: 'static_assert',
};

export const PREDEFINED_TEXT = [
  ...[...BUILTIN_MACRO_NAMES].map((name) => `#define ${name}`),
  ...Object.entries(VALUES).map(([name, value]) => `#define ${name} ${value}`),
  '#include <prelude.h>',
].join('\n');

const ATTRIBUTES = /^(__)?(aligned|packed|unused|maybe_unused|nodiscard|noreturn|fallthrough|always_inline|noinline)/;
const BUILTINS = /^__builtin_(expect|offsetof|bit_cast|memcpy|memset|unreachable)$/;

/** The answer to `__has_attribute(name)` and its relatives. Denying a feature makes code take its portable path. */
export function hasFeature(query: string, name: string): boolean {
  return query.endsWith('attribute') ? ATTRIBUTES.test(name) : query === '__has_builtin' && BUILTINS.test(name);
}
