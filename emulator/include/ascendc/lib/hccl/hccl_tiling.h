#pragma once
#include <string>
#include "kernel_tiling/hccl_tiling.h"
#include "lib/hccl/hccl_common.h"

/// Step-size mode changes what Commit and Wait count.
void __belay_hccl_step_size_mode();

namespace AscendC {
/// Fills the communication part of an operator's tiling. Each method returns 0, or 1 for a value that it refuses.
/// The options that only tune the transfers are checked and change nothing.
class Mc2CcTilingConfig {
public:
    /// `opType` is an HcclCMDType, and `reduceType` an HcclReduceOp.
    explicit Mc2CcTilingConfig(const std::string& groupName, uint32_t opType, const std::string& algConfig,
                               uint32_t reduceType = 0, uint8_t dstDataType = 0, uint8_t srcDataType = 0,
                               uint8_t commEngine = 0)
        : opType_(opType), reduceType_(reduceType)
    {
    }

    /// Call it before the other form.
    uint32_t GetTiling(::Mc2InitTiling& tiling)
    {
        tiling = {};
        hasInitTiling_ = true;
        return 0;
    }
    uint32_t GetTiling(::Mc2CcTiling& tiling)
    {
        if (!hasInitTiling_) return 1;
        tiling = {};
        tiling.opType = opType_;
        tiling.reduceType = reduceType_;
        return 0;
    }

    uint32_t SetOpType(uint32_t opType) { return Set(opType_, opType, uint32_t(HcclCMDType::HCCL_CMD_ALL)); }
    uint32_t SetReduceType(uint32_t reduceType, uint8_t dstDataType = 0, uint8_t srcDataType = 0)
    {
        return Set(reduceType_, reduceType, HCCL_REDUCE_RESERVED);
    }
    uint32_t SetGroupName(const std::string& groupName) { return groupName.size() >= 128; }
    uint32_t SetAlgConfig(const std::string& algConfig) { return algConfig.size() >= 128; }
    uint32_t SetStepSize(uint8_t stepSize)
    {
        if (stepSize != 0) __belay_hccl_step_size_mode();
        return 0;
    }
    uint32_t SetSkipLocalRankCopy(uint8_t skipLocalRankCopy) { return skipLocalRankCopy > 1; }
    uint32_t SetSkipBufferWindowCopy(uint8_t skipBufferWindowCopy) { return skipBufferWindowCopy > 2; }
    uint32_t SetDebugMode(uint8_t debugMode) { return debugMode > 4; }
    uint32_t SetCommBlockNum(uint16_t num) { return 0; }
    uint32_t SetQueueNum(uint16_t num) { return 0; }
    uint32_t SetCommEngine(uint8_t commEngine) { return 0; }

private:
    static uint32_t Set(uint32_t& field, uint32_t value, uint32_t end)
    {
        if (value < end) field = value;
        return value >= end;
    }

    uint32_t opType_;
    uint32_t reduceType_;
    bool hasInitTiling_ = false;
};
}  // namespace AscendC
