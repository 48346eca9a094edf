// The Matmul tiling classes: for one core, for several, and for batches.
#pragma once
#include "matmul_tiling_base.h"

namespace matmul_tiling {
class MatmulApiTiling : public MatmulApiTilingBase {
public:
    using MatmulApiTilingBase::MatmulApiTilingBase;
};

class BatchMatmulTiling : public MatmulApiTilingBase {
public:
    using MatmulApiTilingBase::MatmulApiTilingBase;
    int32_t GetCoreNum(int32_t& dim, int32_t& mDim, int32_t& nDim, int32_t& batchCoreM, int32_t& batchCoreN)
    {
        dim = mDim = nDim = batchCoreM = batchCoreN = 1;
        return 0;
    }
};

class MultiCoreMatmulTiling : public MatmulApiTilingBase {
public:
    using MatmulApiTilingBase::MatmulApiTilingBase;

    int32_t SetDim(int32_t dim)
    {
        coreCount_ = dim;
        return 0;
    }
    int32_t SetSingleShape(int32_t m = -1, int32_t n = -1, int32_t k = -1)
    {
        single_ = {m, n, k};
        return 0;
    }
    int32_t SetSingleRange(int32_t maxM = -1, int32_t maxN = -1, int32_t maxK = -1, int32_t minM = -1, int32_t minN = -1, int32_t minK = -1)
    {
        most_ = {maxM, maxN, maxK};
        least_ = {minM, minN, minK};
        return 0;
    }
    int32_t SetAlignSplit(int32_t alignM, int32_t alignN, int32_t alignK)
    {
        align_ = {alignM, alignN, alignK};
        return 0;
    }
    void EnableMultiCoreSplitK(bool flag) { splitsK_ = flag; }
    void SetSplitK(bool flag) { splitsK_ = flag; }

    int32_t GetSingleShape(int32_t& m, int32_t& n, int32_t& k)
    {
        m = result_.singleCoreM, n = result_.singleCoreN, k = result_.singleCoreK;
        return 0;
    }
    int32_t GetCoreNum(int32_t& dim, int32_t& mDim, int32_t& nDim)
    {
        if (result_.usedCoreNum == 0) return -1;
        dim = result_.usedCoreNum;
        mDim = blocksOf(whole().m, result_.singleCoreM);
        nDim = blocksOf(whole().n, result_.singleCoreN);
        return 0;
    }

protected:
    // With a fixed single shape there may be more parts than cores, and the kernel takes several on each.
    int32_t coresFor(int32_t partCount) const override { return smaller(partCount, coreCount_); }

    // Many kernels have no code for a tail, so equal parts come first; then more cores; then squarer parts.
    Shape partOf(const Shape& all) const override
    {
        Shape best;
        int64_t bestScore = INT64_MIN;
        for (int32_t countM = 1; countM <= coreCount_; countM++) {
            for (int32_t countN = 1; countM * countN <= coreCount_; countN++) {
                const Cut m = cut(all.m, countM, single_.m, align_.m, fixed_.m, least_.m, most_.m, C0_SIZE);
                const Cut n = cut(all.n, countN, single_.n, align_.n, fixed_.n, least_.n, most_.n, C0_SIZE);
                const int32_t countK = splitsK_ ? coreCount_ / (countM * countN) : 1;
                const Cut k = cut(all.k, countK, single_.k, align_.k, fixed_.k, least_.k, most_.k, depthUnit());
                const int64_t cores = int64_t(m.count) * n.count * k.count;
                const int64_t merit = 8 * (cores <= coreCount_) + m.isEven + n.isEven + k.isEven;
                const int64_t score = (merit << 56) + ((cores <= coreCount_ ? cores : -cores) << 32) - m.size - n.size;
                if (score <= bestScore) continue;
                best = {m.size, n.size, k.size};
                bestScore = score;
            }
        }
        return best;
    }

private:
    struct Cut { int32_t size, count; bool isEven; };

    static Cut cut(int32_t length, int32_t count, int32_t single, int32_t align, int32_t base, int32_t least, int32_t most, int32_t unit)
    {
        if (base > 0) unit = base;
        if (align > 1) unit = roundedUp(unit, align);
        int32_t size = roundedUp(blocksOf(length, count), unit);
        if (size < least) size = least;
        if (most > 0) size = smaller(size, most);
        size = smaller(single > 0 ? single : size, length);
        // A length that is no multiple of the unit leaves a tail however it is cut.
        return {size, blocksOf(length, size), length % size == 0 || length % unit != 0};
    }

    int32_t coreCount_ = __belay_platform_vector_cores();
    bool splitsK_ = false;
    Shape single_, least_, most_, align_;
};
}

inline int32_t MatmulGetTmpBufSizeV2(const ::TCubeTiling& tiling, matmul_tiling::SysTilingTempBufSize& sizes)
{
    sizes = {tiling.shareUbSize, tiling.shareL1Size, tiling.shareL0CSize};
    return 0;
}
inline int32_t MatmulGetTmpBufSize(const optiling::TCubeTiling& tiling, matmul_tiling::SysTilingTempBufSize& sizes)
{
    return MatmulGetTmpBufSizeV2(reinterpret_cast<const ::TCubeTiling&>(tiling), sizes);
}
#define BELAY_TMP_BUF_SIZE(kind)                                                                                       \
    inline int32_t kind##MatmulGetTmpBufSize(const optiling::TCubeTiling& tiling, matmul_tiling::SysTilingTempBufSize& sizes) \
    {                                                                                                                  \
        return MatmulGetTmpBufSize(tiling, sizes);                                                                     \
    }                                                                                                                  \
    inline int32_t kind##MatmulGetTmpBufSizeV2(const ::TCubeTiling& tiling, matmul_tiling::SysTilingTempBufSize& sizes) \
    {                                                                                                                  \
        return MatmulGetTmpBufSizeV2(tiling, sizes);                                                                   \
    }
BELAY_TMP_BUF_SIZE(MultiCore)
BELAY_TMP_BUF_SIZE(Batch)
#undef BELAY_TMP_BUF_SIZE
