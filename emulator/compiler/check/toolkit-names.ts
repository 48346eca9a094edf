/**
 * Names that the vendor's toolkit declares and Belay may not. They are looked at only once a lookup has failed, so a
 * name that Belay does declare may stay here.
 */

/** What kernels are meant to use, by topic. The reference page lists those that Belay lacks. */
export const PUBLIC_NAMES: Readonly<Record<string, readonly string[]>> = {
  Vector: words('BilinearInterpolation VectorPadding TransData'),
  'Cube, old style': words('Conv2D Conv2dParams Conv2dTilling GetConv2dTiling Gemm GemmTiling GetGemmTiling LoopMode'),
  Convolution: words('Conv3D Conv3DBackpropInput Conv3DBackpropFilter ConvType ConvFormat TConv3DApiTiling'),
  'Image input':
    words(`SetAippFunctions LoadImageToLocal LoadImageToLocalParams AippParams AippInputFormat AippPaddingParams
    AippSwapParams AippSingleLineParams AippDataTypeConvParams AippChannelPaddingParams AippColorSpaceConvParams`),
  'Groups of cube cores':
    words(`CreateCubeResGroup CubeResGroupHandle CubeGroupMsgHead CubeMsgState GroupBarrier PipeMode
    KfcWorkspace`),
  'Matmul modules': words(`MatmulPolicy MATMUL_MODULE MATMUL_USE_MODULE MATMUL_USE_MODULE_ON MatmulInputAType
    MatmulInputBType MatmulShapeInfo MatmulTensorInfo MatmulUserDefineInfo CopyCubeInParams CubeInBuffer DataCopyOutParams`),
  Layouts: words('Layout MakeLayout MakeShape MakeStride MakeCoord MakeTensorTrait Crd2Idx is_layout is_tensorTrait'),
  'Buffers and locks': words(`InitShareBufStart InitShareBufEnd EXTERN_IMPL_BUFPOOL AllocMutexID ReleaseMutexID Mutex`),
  Tiling: words('COPY_TILING_WITH_ARRAY COPY_TILING_WITH_STRUCT REGISTER_NONE_TILING'),
  Profiling: words('TRACE_START TRACE_STOP TraceId TimeStampId MetricsProfStart MetricsProfStop MarkStamp ASC_CPU_LOG'),
};

/** Internals that real kernels use, and what newer toolkits add for the Ascend 950. */
const OTHER_NAMES = words(`AtomicType BaseGlobalTensor BaseLocalTensor BaseTensor CLAMPMODE ConstDefiner IntegerSubType
  IntriInfo KernelType MaskSetter MemoryT ReduceMode ReduceType ReduceRepeatParams SizeOfBits TBufState TBufType Tuple
  GetPhyType GetffstMsg GetDumpWorkSpacePtr SetDumpWorkSpacePtr SetHcclContext SetSyncBaseAddr SupportBytes SupportEnum
  DcPreload FftsCrossCoreSync WaitFlagDev SetCtrlSpr GetCtrlSpr ResetCtrlSpr L2CacheAlter Nop Async
  Load3DSetFMatrixCal Load3DSetPaddingCal FP32_MAX_V2 FP32_MIN_V2 DOUBLE_X VA_REG_ARRAY_LEN QUE_MAX_EVENT EVENT_NUM PIPE_NUM
  ONE_BLOCK_SIZE VECTOR_REG_WIDTH VECTOR_REG_WIDTH_2XVL GetVecLen CeilDiv CeilDivision NumericLimits DataSyncBarrier MemDsbT
  SetLoopModePara ResetLoopModePara LoopModeParams DataCopyMVType PaddingMode MultiCopyParams MultiCopyLoopInfo
  MultiCopyConfig NdDmaConfig NdDmaDci NdDmaLoopInfo NdDmaParams Dn2NzParams FixpipeParamsC310 FixpipeParamsArch3510
  PhiloxRandom PowerAlgo PowerConfig SinConfig CosConfig SortConfig TopKConfig BroadcastTiling GetBroadcastTilingInfo
  Ands Ors Subs Divs Neg Fma Rint Hypot SinCos IsNan IsInf IsFinite Where Clamp Interleave DeInterleave Truncate Prelu Mull
  LogicalAnd LogicalOr LogicalNot LogicalXor LogicalAnds LogicalOrs BitwiseAnd BitwiseOr BitwiseNot BitwiseXor
  MicroAPI Reg Simt Te Atvoss Blaze RegTensor MaskReg VF_CALL
  GetUintDivMagicAndShift LAUNCH_BOUND threadIdx gridDim complex32 complex64 hifloat8_t fp8_e4m3fn_t fp8_e5m2_t
  fp8_e8m0_t fp4x2_e2m1_t fp4x2_e1m2_t
  bcnt0 bcnt1 clz dcci dsb mad sbitset0 sbitset1 sff0 sff1 sflbits preload mem_bar ldva ld_dev st_dev vector_dup
  v4dtrans vaadd vabs vadd vadddeqrelu vaddrelu vadds vand vaxpy vbi vbitsort vbr vbrcb vcadd vcgadd vcgmax vcgmin vci vcmax
  vcmin vconcat vcopy vcpadd vcvt vdintlv vdiv vdp vdup vexp vextract vgather2 vintlv viou vld vldas vlds vldus vln vlrelu
  vmadd vmaddrelu vmax vmaxs vmergech vmin vmins vmla vmrgsort4 vmul vmula vmuls vnot vor vpack vpadding vrec vreduce vrelu
  vrpac vrsqrt vscatter vsel vshl vshls vshr vshrs vsldb vsort vsqrt vsqz vsstb vst vstai vstar vstas vsts vstui vstur vstus
  vsub vsubrelu vtrc`);

const NAMES: ReadonlySet<string> = new Set([...Object.values(PUBLIC_NAMES).flat(), ...OTHER_NAMES]);

const MEMORY = '(gm|ubuf|ub|cbuf|ca|cb|cc|bt|fbuf|matrix|image|smask)';

/** The families of the compiler's intrinsics and registers, the C API, and the sizes of temporary buffers. */
const PATTERN = new RegExp(
  [
    `^(copy|load|broadcast|img2col(v2)?|create|mov)_${MEMORY}_`,
    '^(v(conv|cvt|cmp[vs]*|mulconv|(add|sub)reluconv|cbd)|scatter_v\\w+|p(ge|lt|set)|h(set|wait)|ffts|mad|dc)_',
    '^[gs]et_(atomic|ctrl|va_reg|ffts|fpc|fmatrix|l[01]\\w*_|l3d|aipp|deqscale|quant|nd_para|st_atomic|data_exp|vms4|acc_val|arch_ver|core|overflow|status|sys_cnt|subblock|mask_|loop|lrelu|intra_block|pad)',
    '^asc_\\w+$',
    '^Get\\w+Tmp(Buffer|Buf)?(Factor)?Size(V2)?$',
  ].join('|'),
);

export function isToolkitName(name: string): boolean {
  return NAMES.has(name) || PATTERN.test(name);
}

/** The toolkit implements `Add` in `AddImpl`, `AddIntrinsicsImpl` and the like. Gives the part before those. */
export function stemOfInternal(name: string): string | undefined {
  return /^([A-Z]\w+?)(?:(?:GM|UB|L1|L0[ABC])2\w+?)?(?:Intrinsics)?(?:Impl|Cal|Intf)$/.exec(name)?.[1];
}

function words(text: string): string[] {
  return text.split(/\s+/);
}
