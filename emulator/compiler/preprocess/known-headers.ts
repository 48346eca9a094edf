/** Tells a real header that Belay lacks from one of the user's that is missing or misspelt. */

const CPP_HEADERS = `algorithm any array atomic barrier bit bitset charconv chrono codecvt compare complex concepts
  condition_variable coroutine deque exception execution filesystem format forward_list fstream functional future
  initializer_list iomanip ios iosfwd iostream istream iterator latch limits list locale map memory memory_resource mutex
  new numbers numeric optional ostream queue random ranges ratio regex scoped_allocator semaphore set shared_mutex
  source_location span sstream stack stdexcept streambuf string string_view system_error thread tuple type_traits
  typeindex typeinfo unordered_map unordered_set utility valarray variant vector version`;

const C_HEADERS = `assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg
  stdatomic stdbool stddef stdint stdio stdlib string tgmath time uchar wchar wctype`;

const SYSTEM_HEADERS = `aio alloca arm_fp16 arm_neon byteswap cxxabi dirent dlfcn elf emmintrin endian err execinfo fcntl
  features fnmatch ftw getopt glob grp iconv ifaddrs immintrin libgen link malloc memory mpi netdb numa omp poll pthread pwd
  regex sched semaphore spawn strings syscall syslog termios ucontext unistd utime wait x86intrin xmmintrin zlib Python`;

const TOOLKIT_HEADERS = `acl acl_base acl_rt hccl hccl_types securec tikicpulib tiling_api stub_def stub_fun op_log
  platform_ascendc error_util runtime_util cpu_debug_launch tensorutils`;

const NAMES: ReadonlySet<string> = new Set([
  ...words(CPP_HEADERS),
  ...words(C_HEADERS).flatMap((name) => [`c${name}`, `${name}.h`]),
  ...words(`${SYSTEM_HEADERS} ${TOOLKIT_HEADERS}`).map((name) => `${name}.h`),
]);

const FOLDERS: ReadonlySet<string> = new Set(
  words(`sys linux asm bits net netinet arpa ext experimental
    acl aclnn aclnnop aclnn_kernels adv_api ascendc atb atvoss basic_api c_api driver err exe_graph experiment external ge
    graph hccl hcomm highlevel_api impl kernel_tiling level0 level2 lib llm_datadist log metadef micro_api mmpa mstx op_common opdev platform profiling
    reg_compute register runtime simt_api std tensor_api tiling tiling_base toolchain util
    ATen boost c10 catlass Eigen gmock gtest nlohmann opencv2 pybind11 tensorflow torch torch_npu`),
);

const TOOLKIT_PATTERN =
  /^(aclnn_\w+\.h$|kernel_(operator|struct|basic|common|event|log|macros|reg|scalar|tensor|tiling|tpipe|type|utils|vec|cube)\w*\.h$|utils\/(std|debug|base|tiling)\/|op_(kernel|host)\/\w+_util\.h$|dav_\w+\/)/;

export function isKnownHeader(name: string): boolean {
  return NAMES.has(name) || (name.includes('/') && FOLDERS.has(name.split('/')[0])) || TOOLKIT_PATTERN.test(name);
}

function words(text: string): string[] {
  return text.split(/\s+/);
}
