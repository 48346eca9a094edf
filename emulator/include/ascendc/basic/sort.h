// Sorting by score, largest first. A record is 8 bytes, or on the 910 and 310P a region proposal of 8 elements.
#pragma once
#include "routine.h"

namespace AscendC {
#if __CCE_AICORE__ == 100 || __CCE_AICORE__ == 200
#define BELAY_SORTS_PROPOSALS 1
#else
#define BELAY_SORTS_PROPOSALS 0
#endif
constexpr int32_t REGION_PROPOSAL_Y1_POSITION = 1, REGION_PROPOSAL_SCORE_POSITION = 4, REGION_PROPOSAL_LABEL_POSITION = 5;

struct MrgSort4Info {
    constexpr MrgSort4Info() {}
    constexpr MrgSort4Info(const uint16_t lengths[4], bool stopsWhenExhausted, uint16_t validLists, uint16_t repeats)
        : elementLengths{lengths[0], lengths[1], lengths[2], lengths[3]}, ifExhaustedSuspension(stopsWhenExhausted),
          validBit(validLists), repeatTimes(repeats) {}
    uint16_t elementLengths[4] = {};
    bool ifExhaustedSuspension = false;
    uint16_t validBit = 0;
    uint8_t repeatTimes = 1;
};

template <typename T> struct MrgSortSrcList {
    MrgSortSrcList() {}
    MrgSortSrcList(const LocalTensor<T>& first, const LocalTensor<T>& second, const LocalTensor<T>& third,
                   const LocalTensor<T>& fourth)
        : src1(first), src2(second), src3(third), src4(fourth) {}
    LocalTensor<T> src1, src2, src3, src4;
};

#define BELAY_MERGE(Name)                                                                                              \
    BELAY_ROUTINE(Name)                                                                                                \
    template <typename T>                                                                                              \
    __aicore__ inline void Name(const LocalTensor<T>& dst, const MrgSortSrcList<T>& src, const MrgSort4Info& params)   \
    {                                                                                                                  \
        const uint16_t* lengths = params.elementLengths;                                                               \
        BELAY_RUN(Name, dst, src.src1, src.src2, src.src3, src.src4, lengths[0], lengths[1], lengths[2], lengths[3],   \
                  params.ifExhaustedSuspension, params.validBit, params.repeatTimes)                                   \
    }
BELAY_MERGE(MrgSort)
BELAY_MERGE(MrgSort4)
#undef BELAY_MERGE

__aicore__ inline void GetMrgSortResult(uint16_t& taken1, uint16_t& taken2, uint16_t& taken3, uint16_t& taken4)
{
    taken1 = __belay_routine_result(0);
    taken2 = __belay_routine_result(1);
    taken3 = __belay_routine_result(2);
    taken4 = __belay_routine_result(3);
}

template <typename T, bool isExhaustedSuspension = false>
__aicore__ inline void MrgSort(const LocalTensor<T>& dst, const MrgSortSrcList<T>& sortList, const uint16_t elementCountList[4],
                               uint32_t sortedNum[4], uint16_t validBit, int32_t repeatTimes)
{
    MrgSort4Info params(elementCountList, isExhaustedSuspension, validBit, repeatTimes);
    if constexpr (BELAY_SORTS_PROPOSALS) MrgSort4(dst, sortList, params);
    else MrgSort(dst, sortList, params);
    if constexpr (isExhaustedSuspension) {
        for (int list = 0; list < 4; list++) sortedNum[list] = __belay_routine_result(list);
    }
}

BELAY_ROUTINE(Sort32)
template <typename T>
__aicore__ inline void Sort32(const LocalTensor<T>& dst, const LocalTensor<T>& scores, const LocalTensor<uint32_t>& indices,
                              int32_t repeatTimes)
    BELAY_RUN(Sort32, dst, scores, indices, {}, repeatTimes, false)

BELAY_ROUTINE(RpSort16)
template <typename T> __aicore__ inline void RpSort16(const LocalTensor<T>& dst, const LocalTensor<T>& src, int32_t repeatTimes)
    BELAY_RUN(RpSort16, dst, src, {}, {}, repeatTimes, false)

BELAY_ROUTINE(Sort)
template <typename T, bool isFullSort>
__aicore__ inline void Sort(const LocalTensor<T>& dst, const LocalTensor<T>& concat, const LocalTensor<uint32_t>& indices,
                            const LocalTensor<T>& tmp, int32_t repeatTimes)
{
    if (BELAY_SORTS_PROPOSALS && indices.GetSize() == 0) BELAY_RUN(Sort, dst, concat, {}, tmp, repeatTimes, isFullSort)
    else BELAY_RUN(Sort, dst, concat, indices, tmp, repeatTimes, isFullSort)
}

BELAY_ROUTINE(ProposalConcat)
template <typename T>
__aicore__ inline void ProposalConcat(const LocalTensor<T>& dst, const LocalTensor<T>& src, int32_t repeatTimes, int32_t field)
    BELAY_RUN(ProposalConcat, dst, src, repeatTimes, field)

BELAY_ROUTINE(ProposalExtract)
template <typename T>
__aicore__ inline void ProposalExtract(const LocalTensor<T>& dst, const LocalTensor<T>& src, int32_t repeatTimes, int32_t field)
    BELAY_RUN(ProposalExtract, dst, src, repeatTimes, field)

template <typename T>
__aicore__ inline void Concat(LocalTensor<T>& concat, const LocalTensor<T>& src, const LocalTensor<T>& tmp, int32_t repeatTimes)
{
    if constexpr (BELAY_SORTS_PROPOSALS) ProposalConcat(tmp, src, repeatTimes, REGION_PROPOSAL_SCORE_POSITION);
    concat = BELAY_SORTS_PROPOSALS ? tmp : src;
}

BELAY_ROUTINE(Extract)
template <typename T>
__aicore__ inline void Extract(const LocalTensor<T>& dstValue, const LocalTensor<uint32_t>& dstIndex,
                               const LocalTensor<T>& sorted, int32_t repeatTimes)
{
    if (BELAY_SORTS_PROPOSALS && dstIndex.GetSize() == 0) BELAY_RUN(Extract, dstValue, {}, sorted, repeatTimes)
    else BELAY_RUN(Extract, dstValue, dstIndex, sorted, repeatTimes)
}

template <typename T> __aicore__ constexpr uint32_t GetSortLen(uint32_t count)
{
    return count * (BELAY_SORTS_PROPOSALS ? 8 : 8 / sizeof(T));
}
template <typename T> __aicore__ constexpr uint32_t GetSortOffset(uint32_t index) { return GetSortLen<T>(index); }
}
