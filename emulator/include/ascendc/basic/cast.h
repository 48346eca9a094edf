// Conversions between element types.
#pragma once
#include "mask.h"

namespace AscendC {
BELAY_LANEWISE_NATIVE(Cast)

template <typename T, typename U>
__aicore__ inline void Cast(const LocalTensor<T>& dst, const LocalTensor<U>& src, RoundMode mode, int32_t count)
{
    __belay_Cast(BELAY_TYPE(T), BELAY_TYPE(U), &dst, &src, 0, int(mode), true, 0, count, 0);
}
template <typename T, typename U, bool isSetMask = true>
__aicore__ inline void Cast(const LocalTensor<T>& dst, const LocalTensor<U>& src, RoundMode mode, const LaneMask& mask,
                            [[belay::wide]] uint8_t repeatTimes, const UnaryRepeatParams& strides)
{
    __belay_Cast(BELAY_TYPE(T), BELAY_TYPE(U), &dst, &src, 0, int(mode), isSetMask, &mask, repeatTimes, &strides);
}

struct VdeqInfo {
    VdeqInfo() {}
    VdeqInfo(const float scales[16], const int16_t offsets[16], const bool signModes[16]);
    float vdeqScale[16] = {};
    int16_t vdeqOffset[16] = {};
    bool vdeqSignMode[16] = {};
};
__aicore__ void SetDeqScale(float scale, int16_t offset, bool signMode);
template <typename T> __aicore__ void SetDeqScale(const LocalTensor<T>& table, const VdeqInfo& info);
template <typename T, typename U, bool isVecDeq = true, bool halfBlock = true>
__aicore__ void CastDeq(const LocalTensor<T>& dst, const LocalTensor<U>& src, uint32_t count);
template <typename T, typename U, bool isSetMask = true, bool isVecDeq = true, bool halfBlock = true>
__aicore__ void CastDeq(const LocalTensor<T>& dst, const LocalTensor<U>& src, const LaneMask& mask, uint8_t repeatTimes,
                        const UnaryRepeatParams& strides);
}
