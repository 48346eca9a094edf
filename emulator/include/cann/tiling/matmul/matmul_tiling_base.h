// What the three Matmul tiling classes share. The tilings keep to the manual's constraints and to what the caller has
// fixed, but they come from Belay's own search and may differ from the vendor's.
#pragma once
#include <cstdint>
#include "matmul_tilingdata.h"
#include "platform/platform_ascendc.h"

namespace matmul_tiling {
constexpr int32_t UINT8_BYTES = 1, INT8_BYTES = 1, FP16_BYTES = 2, FP32_BYTES = 4;
constexpr int32_t C0_SIZE = 16, C0_BYTE_SIZE = 32, BITS_PER_BYTE = 8;

enum class DataType : int32_t {
    DT_FLOAT, DT_FLOAT16, DT_INT8, DT_INT32, DT_UINT8, DT_INT16 = 6, DT_UINT16, DT_UINT32, DT_INT64, DT_UINT64, DT_DOUBLE,
    DT_BOOL, DT_STRING, DT_DUAL_SUB_INT8, DT_DUAL_SUB_UINT8, DT_COMPLEX64, DT_COMPLEX128, DT_QINT8, DT_QINT16, DT_QINT32,
    DT_QUINT8, DT_QUINT16, DT_RESOURCE, DT_STRING_REF, DT_DUAL, DT_VARIANT, DT_BF16, DT_UNDEFINED, DT_INT4, DT_UINT1,
    DT_INT2, DT_UINT2, DT_BFLOAT16, DT_MAX,
};
enum class TPosition : int32_t {
    GM, A1, A2, B1, B2, C1, C2, CO1, CO2, VECIN, VECOUT, VECCALC, SPM, TSCM, MAX, LCM = VECCALC, SHM = SPM,
};
enum class CubeFormat : int32_t { ND, NZ, ZN, ZZ, NN, ND_ALIGN, SCALAR, VECTOR };
enum class MatrixTraverse : int32_t { NOSET, FIRSTM, FIRSTN };
enum class MatrixMadType : int32_t { NORMAL, HF32 };
enum class DequantType : int32_t { SCALAR, TENSOR };
enum class ScheduleType : int32_t { INNER_PRODUCT, OUTER_PRODUCT };

struct SysTilingTempBufSize { int32_t ubSize = 0, l1Size = 0, l0cSize = 0; };
struct MatTilingType {
    TPosition pos = TPosition::GM;
    CubeFormat type = CubeFormat::ND;
    DataType dataType = DataType::DT_FLOAT;
    bool isTrans = false, isDB = false;
};
struct BufferPool { int32_t l1Size, l0CSize, ubSize, l0ASize, l0BSize, btSize; };
struct PlatformInfo {
    platform_ascendc::SocVersion socVersion;
    uint64_t l1Size = 0, l0CSize = 0, ubSize = 0, l0ASize = 0, l0BSize = 0;
};
struct MatmulConfigParams {
    MatmulConfigParams(int32_t configType = 1, bool cachesInL1 = false, ScheduleType schedule = ScheduleType::INNER_PRODUCT,
                       MatrixTraverse order = MatrixTraverse::NOSET, bool convertsInVector = false)
        : mmConfigType(configType), enableL1CacheUB(cachesInL1), scheduleType(schedule), traverse(order), enVecND2NZ(convertsInVector) {}
    int32_t mmConfigType;
    bool enableL1CacheUB;
    ScheduleType scheduleType;
    MatrixTraverse traverse;
    bool enVecND2NZ;
};

class MatmulApiTilingBase {
public:
    MatmulApiTilingBase()
    {
        using Memory = platform_ascendc::CoreMemType;
        const auto sizeOf = [](Memory memory) { return int32_t(__belay_platform_memory_bytes(memory)); };
        oriBufferPool_ = {sizeOf(Memory::L1), sizeOf(Memory::L0_C), sizeOf(Memory::UB), sizeOf(Memory::L0_A), sizeOf(Memory::L0_B), 1024};
        bufferPool_ = oriBufferPool_;
    }
    explicit MatmulApiTilingBase(const platform_ascendc::PlatformAscendC&) : MatmulApiTilingBase() {}
    explicit MatmulApiTilingBase(const PlatformInfo& info) : MatmulApiTilingBase()
    {
        oriBufferPool_ = {int32_t(info.l1Size), int32_t(info.l0CSize), int32_t(info.ubSize), int32_t(info.l0ASize), int32_t(info.l0BSize), 1024};
        bufferPool_ = oriBufferPool_;
    }
    virtual ~MatmulApiTilingBase() = default;

    int32_t SetAType(TPosition pos, CubeFormat type, DataType dataType, bool isTrans = false) { return set(aType_, {pos, type, dataType, isTrans}); }
    int32_t SetBType(TPosition pos, CubeFormat type, DataType dataType, bool isTrans = false) { return set(bType_, {pos, type, dataType, isTrans}); }
    int32_t SetCType(TPosition pos, CubeFormat type, DataType dataType) { return set(cType_, {pos, type, dataType}); }
    int32_t SetBiasType(TPosition pos, CubeFormat type, DataType dataType) { return set(biasType_, {pos, type, dataType}); }
    int32_t EnableBias(bool isBiasIn = false) { return set(isBias, isBiasIn); }
    int32_t SetBias(bool isBiasIn = false) { return EnableBias(isBiasIn); }
    int32_t SetTraverse(MatrixTraverse traverse) { return set(traverse_, traverse); }
    int32_t SetBatchNum(int32_t batch) { return set(layout_.BatchNum, batch); }

    int32_t SetShape(int32_t m, int32_t n, int32_t k) { return set(shape_, {m, n, k}); }
    int32_t SetOrgShape(int32_t m, int32_t n, int32_t k) { return SetOrgShape(m, n, k, k); }
    int32_t SetOrgShape(int32_t m, int32_t n, int32_t ka, int32_t kb)
    {
        orgM = m, orgN = n, orgKa = ka, orgKb = kb;
        return 0;
    }
    int32_t SetALayout(int32_t b, int32_t s, int32_t n, int32_t g, int32_t d) { return setAxes(&layout_.ALayoutInfoB, b, s, n, g, d); }
    int32_t SetBLayout(int32_t b, int32_t s, int32_t n, int32_t g, int32_t d) { return setAxes(&layout_.BLayoutInfoB, b, s, n, g, d); }
    int32_t SetCLayout(int32_t b, int32_t s, int32_t n, int32_t g, int32_t d) { return setAxes(&layout_.CLayoutInfoB, b, s, n, g, d); }
    int32_t SetBatchInfoForNormal(int32_t batchA, int32_t batchB, int32_t m, int32_t n, int32_t k)
    {
        const int32_t batch = batchA > batchB ? batchA : batchB;
        SetALayout(batchA, m, 1, 1, k);
        SetBLayout(batchB, n, 1, 1, k);
        SetCLayout(batch, m, 1, 1, n);
        return SetBatchNum(batch);
    }

    /// -1 leaves a size to the search.
    int32_t SetFixSplit(int32_t m = -1, int32_t n = -1, int32_t k = -1)
    {
        if (m == 0 || n == 0 || k == 0 || (m > 0 && m % C0_SIZE != 0) || (n > 0 && n % C0_SIZE != 0)) return -1;
        return set(fixed_, {m, n, k});
    }
    int32_t SetSplitRange(int32_t maxM = -1, int32_t maxN = -1, int32_t maxK = -1, int32_t minM = -1, int32_t minN = -1, int32_t minK = -1)
    {
        leastBase_ = {minM, minN, minK};
        return set(mostBase_, {maxM, maxN, maxK});
    }
    int32_t SetBufferSpace(int32_t l1Size = -1, int32_t l0CSize = -1, int32_t ubSize = -1, int32_t btSize = -1)
    {
        if (l1Size < -1 || l0CSize < -1 || ubSize < -1 || btSize < -1) return -1;
        bufferPool_.l1Size = l1Size == -1 ? oriBufferPool_.l1Size : l1Size;
        bufferPool_.l0CSize = l0CSize == -1 ? oriBufferPool_.l0CSize : l0CSize;
        bufferPool_.ubSize = ubSize == -1 ? oriBufferPool_.ubSize : ubSize;
        bufferPool_.btSize = btSize == -1 ? oriBufferPool_.btSize : btSize;
        return 0;
    }
    void SetMatmulConfigParams(const MatmulConfigParams& params)
    {
        if (params.traverse != MatrixTraverse::NOSET) traverse_ = params.traverse;
    }
    void SetMatmulConfigParams(int32_t mmConfigType = 1, bool enableL1CacheUB = false, ScheduleType = ScheduleType::INNER_PRODUCT,
                               MatrixTraverse traverse = MatrixTraverse::NOSET, bool enVecND2NZ = false)
    {
        if (traverse != MatrixTraverse::NOSET) traverse_ = traverse;
    }
    // These only tune the vendor's search.
    int32_t SetDequantType(DequantType) { return 0; }
    int32_t SetMadType(MatrixMadType) { return 0; }
    int32_t SetDoubleBuffer(bool a, bool b, bool c, bool bias, bool transND2NZ = true, bool transNZ2ND = true) { return 0; }
    int32_t SetSparse(bool isSparse = false);

    int32_t GetBaseM() const { return result_.baseM; }
    int32_t GetBaseN() const { return result_.baseN; }
    int32_t GetBaseK() const { return result_.baseK; }

    /// Returns -1 when there is no tiling.
    int64_t GetTiling(::TCubeTiling& tiling)
    {
        if (!compute()) return -1;
        tiling = result_;
        return 0;
    }
    int64_t GetTiling(optiling::TCubeTiling& tiling) { return GetTiling(reinterpret_cast<::TCubeTiling&>(tiling)); }

    MatTilingType aType_, bType_, cType_, biasType_;
    bool isBias = false;
    int32_t orgM = -1, orgN = -1, orgKa = -1, orgKb = -1;
    BufferPool oriBufferPool_, bufferPool_;
    MatrixTraverse traverse_ = MatrixTraverse::FIRSTM;

protected:
    struct Shape { int32_t m = -1, n = -1, k = -1; };

    /// One core's part of `whole`, or a part with no rows when there is none.
    virtual Shape partOf(const Shape& whole) const { return whole; }
    virtual int32_t coresFor(int32_t partCount) const { return partCount; }

    static int32_t blocksOf(int64_t length, int64_t unit) { return (length + unit - 1) / unit; }
    static int32_t roundedUp(int64_t length, int64_t unit) { return blocksOf(length, unit) * unit; }
    static int32_t smaller(int64_t left, int64_t right) { return left < right ? left : right; }
    static int32_t bitsOf(const MatTilingType& matrix)
    {
        const DataType type = matrix.dataType;
        if (type == DataType::DT_INT4) return 4;
        if (type == DataType::DT_INT8 || type == DataType::DT_UINT8) return 8;
        return type == DataType::DT_FLOAT || type == DataType::DT_INT32 || type == DataType::DT_UINT32 ? 32 : 16;
    }
    /// baseK is a multiple of this.
    int32_t depthUnit() const { return bitsOf(aType_) < 16 ? 256 / bitsOf(aType_) : C0_SIZE; }
    Shape whole() const { return {shape_.m > 0 ? shape_.m : orgM, shape_.n > 0 ? shape_.n : orgN, shape_.k > 0 ? shape_.k : orgKa}; }

    Shape fixed_;
    ::TCubeTiling result_;

private:
    template <typename T> static int32_t set(T& field, const T& value)
    {
        field = value;
        return 0;
    }
    static int32_t setAxes(int32_t* axes, int32_t b, int32_t s, int32_t n, int32_t g, int32_t d)
    {
        axes[0] = b, axes[1] = s, axes[2] = n, axes[3] = g, axes[4] = d;
        return 0;
    }

    /// The largest size up to `most` that divides `length`, unless all of those are tiny.
    static int32_t baseOf(int32_t length, int32_t fixed, int32_t least, int32_t limit, int32_t most, int32_t unit)
    {
        if (fixed > 0) return fixed;
        if (limit > 0) most = smaller(most, limit);
        most = smaller(most > least ? most / unit * unit : roundedUp(least, unit), roundedUp(length, unit));
        for (int32_t size = most; size >= unit && size >= least && 4 * size >= most; size -= unit) {
            if (length % size == 0) return size;
        }
        return most;
    }

    bool compute()
    {
        const Shape all = whole();
        if (all.m <= 0 || all.n <= 0 || all.k <= 0) return false;
        const Shape part = partOf(all);
        if (part.m <= 0) return false;
        ::TCubeTiling t = layout_;
        t.usedCoreNum = coresFor(blocksOf(all.m, part.m) * blocksOf(all.n, part.n) * blocksOf(all.k, part.k));
        t.M = orgM > 0 ? orgM : all.m, t.N = orgN > 0 ? orgN : all.n;
        t.Ka = orgKa > 0 ? orgKa : all.k, t.Kb = orgKb > 0 ? orgKb : all.k;
        t.singleCoreM = part.m, t.singleCoreN = part.n, t.singleCoreK = part.k;

        const BufferPool& pool = bufferPool_;
        const int32_t bitsA = bitsOf(aType_), bitsB = bitsOf(bType_), unit = depthUnit();
        int64_t mostResults = pool.l0CSize / FP32_BYTES;
        // A kernel that takes blocks into UB needs room there for more than one.
        const bool isInUb = cType_.pos >= TPosition::VECIN && cType_.pos <= TPosition::VECCALC;
        if (isInUb) mostResults = smaller(mostResults, pool.ubSize * 4ll / bitsOf(cType_));
        t.baseM = baseOf(part.m, fixed_.m, leastBase_.m, mostBase_.m, smaller(128, mostResults / (fixed_.n > 0 ? fixed_.n : C0_SIZE)), C0_SIZE);
        if (t.baseM <= 0) return false;
        t.baseN = baseOf(part.n, fixed_.n, leastBase_.n, mostBase_.n, smaller(256, mostResults / t.baseM), C0_SIZE);
        if (t.baseN <= 0) return false;
        const int64_t depthBitsA = int64_t(t.baseM) * bitsA, depthBitsB = int64_t(t.baseN) * bitsB;
        const int64_t biasBytes = isBias ? t.baseN * bitsOf(biasType_) / 8 : 0;
        const int32_t mostK = smaller(smaller(pool.l0ASize * 8ll / depthBitsA, pool.l0BSize * 8ll / depthBitsB),
                                      (pool.l1Size - biasBytes) * 8 / (depthBitsA + depthBitsB));
        t.baseK = baseOf(part.k, fixed_.k, leastBase_.k, mostBase_.k, mostK >= 2 * unit ? mostK / 2 : mostK, unit);
        const int64_t resultBytes = int64_t(t.baseM) * t.baseN * FP32_BYTES;
        if (t.baseK <= 0 || t.baseK > mostK || resultBytes > pool.l0CSize) return false;

        const int64_t bytesA = depthBitsA * t.baseK / 8, bytesB = depthBitsB * t.baseK / 8;
        const int32_t fitting = (pool.l1Size - biasBytes) / (bytesA + bytesB), buffers = fitting > 1 ? 2 : 1;
        t.stepM = t.stepN = 1;
        t.stepKa = t.stepKb = smaller(blocksOf(part.k, t.baseK), fitting / buffers);
        t.depthA1 = t.depthB1 = t.stepKa * buffers;
        t.dbL0A = 2 * bytesA <= pool.l0ASize ? 2 : 1;
        t.dbL0B = 2 * bytesB <= pool.l0BSize ? 2 : 1;
        t.dbL0C = 1;
        t.isBias = isBias;
        t.iterateOrder = traverse_ == MatrixTraverse::FIRSTN;
        t.batchM = t.batchN = t.singleBatchM = t.singleBatchN = 1;
        t.shareL1Size = (bytesA + bytesB) * t.depthA1 + biasBytes;
        t.shareL0CSize = resultBytes;
        // Chips with no Fixpipe convert formats in UB.
        if (__belay_platform_architecture() < uint32_t(NpuArch::DAV_2201)) {
            t.transLength = bytesA > bytesB ? bytesA : bytesB;
            t.shareUbSize = 2 * t.transLength;
        }
        result_ = t;
        return true;
    }

    Shape shape_, leastBase_, mostBase_;
    ::TCubeTiling layout_;
};
}
