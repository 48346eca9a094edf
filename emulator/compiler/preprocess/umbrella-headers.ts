/** The toolkit has several headers for each high-level API, where Belay has one for the kernel and one for the host. */

const FAMILY =
  /^(?:lib|adv_api|highlevel_api\/lib|tiling)\/(?:activation|broadcast|filter|index|math|normalization|pad|quantization|reduce|select|sigmoid|softmax|sort|transpose|utils)\/\w+\.h$/;
const BASIC_INTERFACE = /^(?:basic_api\/)?(?:interface\/)?kernel_(?:operator|struct)_\w+\.h$/;
const MATMUL = /^(?:lib|adv_api|highlevel_api\/lib|tiling)\/(?:matrix\/)?(?:matmul\/\w+|matmul_intf)\.h$/;
const MATMUL_ON_HOST = /(?:bmm|matmul)_tiling\w*\.h$/;

/** The header of Belay's that declares what the toolkit's header `name` does. */
export function umbrellaOf(name: string): string | undefined {
  if (MATMUL.test(name)) return MATMUL_ON_HOST.test(name) ? 'tiling/tiling_api.h' : 'matmul/matmul.h';
  if (FAMILY.test(name)) return /_tiling(data|_intf)?\.h$/.test(name) ? 'tiling/tiling_api.h' : 'kernel_operator.h';
  if (/^(?:adv_api|highlevel_api\/lib|tiling)\/hccl\/hccl(_tiling|_common)?\.h$/.test(name))
    return name.replace(/.*\/hccl\//, 'lib/hccl/');
  if (/^(?:lib|adv_api)\/tiling_api\.h$/.test(name)) return 'tiling/tiling_api.h';
  return BASIC_INTERFACE.test(name) || /^(?:lib|adv_api)\/kernel_api\.h$/.test(name) ? 'kernel_operator.h' : undefined;
}
