/** The `aclrtlaunch_<kernel>.h` that the vendor's build writes for each kernel of a KernelLaunch project. */
import { kernelsOf, type KernelSignature } from './source-outline';

const SCALAR = /^(u?int\d+_t|size_t|bool|char|short|int|long|signed|unsigned|float|double|half|bfloat16_t|void)$/;
const QUALIFIER = /\b(const|volatile|struct|__gm__|__restrict(__)?)\b|[*&]/g;

/** `headers` are the texts, by path, of the user's headers that the kernel's file includes. */
export function writeLaunchHeader(
  { name, isExternC, parameterTypes }: KernelSignature,
  kernelText: string,
  headers: ReadonlyMap<string, string>,
): string {
  const preamble = new Set<string>();
  const parameters = parameterTypes.map((written, index) => {
    const type = written.replace(/\bGM_ADDR\b/, 'uint8_t*');
    const bare = type.replace(QUALIFIER, ' ').trim();
    const origin = bare.split(/\s+/).every((word) => SCALAR.test(word))
      ? undefined
      : findType(bare, kernelText, headers);
    if (origin) preamble.add(origin.declaration);
    const parameter = `argument${index}`;
    if (type.includes('*')) return { type, declared: `const void* ${parameter}`, passed: `(${type})${parameter}` };
    // A structure is passed by address, and copied at the launch.
    if (origin?.isStructure) return { type, declared: `const ${bare}* ${parameter}`, passed: `*${parameter}` };
    return { type, declared: `${type} ${parameter}`, passed: parameter };
  });
  const declared = ['uint32_t blockDim', 'aclrtStream stream', ...parameters.map((parameter) => parameter.declared)];
  return `#pragma once
#include <cstdint>
#include <acl/acl.h>
${[...preamble].join('\n')}
#ifndef ACLRT_LAUNCH_KERNEL
#define ACLRT_LAUNCH_KERNEL(kernel) aclrtlaunch_##kernel
#endif
${isExternC ? 'extern "C" ' : ''}__global__ __aicore__ void ${name}(${parameters.map(({ type }) => type).join(', ')});
inline uint32_t aclrtlaunch_${name}(${declared.join(', ')}) {
    return ${name}<<<blockDim, nullptr, stream>>>(${parameters.map(({ passed }) => passed).join(', ')});
}
`;
}

/** Makes the kernels of a source known to `aclrtBinaryGetFunction`. */
export function writeRegistrations(text: string): string {
  const names = new Set(kernelsOf(text).flatMap(({ name, isExternC }) => (isExternC ? [name] : [])));
  const calls = [...names].map(
    (name) => `static int __belay_kernel_${name} = __belay_register_kernel("${name}", (void*)&${name});`,
  );
  return calls.join('\n');
}

function findType(
  type: string,
  kernelText: string,
  headers: ReadonlyMap<string, string>,
): { readonly declaration: string; readonly isStructure: boolean } {
  const name = /\w*$/.exec(type)?.[0] ?? '';
  const structure = new RegExp(`\\b(struct|class|union)\\s[^;{}()]*\\b${name}\\s*[:{]|\\}\\s*${name}\\s*;`);
  const other = new RegExp(`\\b(enum\\s+(class\\s+)?|using\\s+)${name}\\b|\\btypedef\\b[^;{]*\\b${name}\\s*;`);
  for (const [path, text] of headers) {
    if (!structure.test(text) && !other.test(text)) continue;
    const isGuarded = /#\s*(pragma\s+once|ifndef)/.test(text);
    const declaration = isGuarded ? `#include "${path.replaceAll('\\', '/')}"` : `struct ${name};`;
    return { declaration, isStructure: !other.test(text) };
  }
  const declaration = structure.test(kernelText) ? `struct ${name};` : '#include <kernel_tiling/kernel_tiling.h>';
  return { declaration, isStructure: true };
}
