// Conversions between element types.
#pragma once
#include "mask.h"

extern "C" void __belay_set_quantization(int lane, float scale, int16_t offset, bool isSigned);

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
    VdeqInfo(const float scales[16], const int16_t offsets[16], const bool signModes[16])
    {
        for (int i = 0; i < 16; i++) vdeqScale[i] = scales[i], vdeqOffset[i] = offsets[i], vdeqSignMode[i] = signModes[i];
    }
    float vdeqScale[16] = {};
    int16_t vdeqOffset[16] = {};
    bool vdeqSignMode[16] = {};
};
__aicore__ inline void SetDeqScale(float scale, int16_t offset, bool signMode)
{
    for (int lane = 0; lane < 16; lane++) __belay_set_quantization(lane, scale, offset, signMode);
}
// The emulator keeps the table itself, so the tensor stays as it is.
template <typename T> __aicore__ inline void SetDeqScale(const LocalTensor<T>&, const VdeqInfo& info)
{
    for (int lane = 0; lane < 16; lane++) __belay_set_quantization(lane, info.vdeqScale[lane], info.vdeqOffset[lane], info.vdeqSignMode[lane]);
}

// Results of 8 bits fill one half of each datablock: the second, if `halfBlock`.
BELAY_LANEWISE_NATIVE(CastDeq)
template <typename T, typename U, bool isVecDeq = true, bool halfBlock = true>
__aicore__ inline void CastDeq(const LocalTensor<T>& dst, const LocalTensor<U>& src, uint32_t count)
{
    if constexpr (sizeof(PrimT<U>) == 4) Cast(dst, src, RoundMode::CAST_NONE, count);
    else __belay_CastDeq(BELAY_TYPE(T), BELAY_TYPE(U), &dst, &src, 0, halfBlock, true, 0, count, 0);
}
template <typename T, typename U, bool isSetMask = true, bool isVecDeq = true, bool halfBlock = true>
__aicore__ inline void CastDeq(const LocalTensor<T>& dst, const LocalTensor<U>& src, const LaneMask& mask,
                               [[belay::wide]] uint8_t repeatTimes, const UnaryRepeatParams& strides)
{
    if constexpr (sizeof(PrimT<U>) == 4) Cast<T, U, isSetMask>(dst, src, RoundMode::CAST_NONE, mask, repeatTimes, strides);
    else __belay_CastDeq(BELAY_TYPE(T), BELAY_TYPE(U), &dst, &src, 0, halfBlock, isSetMask, &mask, repeatTimes, &strides);
}
}
