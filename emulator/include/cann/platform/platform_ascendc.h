// What host code can ask about the chip.
#pragma once
#include <cstdint>

namespace fe {
class PlatFormInfos;
}

namespace platform_ascendc {
enum class CoreMemType { L0_A, L0_B, L0_C, L1, L2, UB, HBM, FB, BT, RESERVED };

enum class SocVersion {
    ASCEND910, ASCEND910B, ASCEND310P, ASCEND310B, ASCEND950, ASCEND910_95 = ASCEND950, ASCEND910_55, ASCEND910_93,
    ASCEND910E, ASCEND310, ASCEND610LITE, KIRINX90, KIRIN9030, RESERVED_VERSION = 99999
};
}  // namespace platform_ascendc

enum class NpuArch : uint32_t {
    DAV_1001 = 1001, DAV_2002 = 2002, DAV_2201 = 2201, DAV_3002 = 3002, DAV_3510 = 3510, DAV_RESV = 0xFFFF
};

extern "C" {
uint32_t __belay_platform_soc_version();
uint32_t __belay_platform_architecture();
uint32_t __belay_platform_cube_cores();
uint32_t __belay_platform_vector_cores();
uint32_t __belay_platform_extra_vector_cores();
uint32_t __belay_platform_library_workspace_bytes();
uint64_t __belay_platform_memory_bytes(platform_ascendc::CoreMemType memory);
uint64_t __belay_platform_bytes_per_cycle(platform_ascendc::CoreMemType memory);
}

namespace platform_ascendc {
/// Describes the chip that Belay emulates, whatever it is constructed from.
class PlatformAscendC {
public:
    explicit PlatformAscendC(fe::PlatFormInfos*) {}
    SocVersion GetSocVersion() const { return static_cast<SocVersion>(__belay_platform_soc_version()); }
    NpuArch GetCurNpuArch() const { return static_cast<NpuArch>(__belay_platform_architecture()); }
    /// Where cube and vector cores are separate, this counts the vector cores.
    uint32_t GetCoreNum() const { return __belay_platform_vector_cores(); }
    uint32_t GetCoreNumAic() const { return __belay_platform_cube_cores(); }
    uint32_t GetCoreNumAiv() const { return __belay_platform_vector_cores(); }
    /// The extra Vector Cores of 310P; 0 elsewhere.
    uint32_t GetCoreNumVector() const { return __belay_platform_extra_vector_cores(); }
    /// The block count that runs `sliceNum` vector slices in a kernel that uses both kinds of core.
    uint32_t CalcTschBlockDim(uint32_t sliceNum, uint32_t aicCoreNum, uint32_t aivCoreNum) const
    {
        if (aicCoreNum == 0 || aivCoreNum < aicCoreNum) return sliceNum;
        const uint32_t ratio = aivCoreNum / aicCoreNum;
        return (sliceNum + ratio - 1) / ratio;
    }
    uint32_t CalcTschNumBlocks(uint32_t sliceNum, uint32_t aicCoreNum, uint32_t aivCoreNum) const
    {
        return CalcTschBlockDim(sliceNum, aicCoreNum, aivCoreNum);
    }
    /// The bytes of workspace that the library needs in front of the kernel's own.
    uint32_t GetLibApiWorkSpaceSize() const { return __belay_platform_library_workspace_bytes(); }
    uint32_t GetResCubeGroupWorkSpaceSize() const;
    uint32_t GetResGroupBarrierWorkSpaceSize() const;
    void GetCoreMemSize(const CoreMemType& memType, uint64_t& size) const { size = __belay_platform_memory_bytes(memType); }
    /// In bytes per cycle, for L2 and HBM.
    void GetCoreMemBw(const CoreMemType& memType, uint64_t& bwSize) const { bwSize = __belay_platform_bytes_per_cycle(memType); }
};

class PlatformAscendCManager {
public:
    static PlatformAscendC* GetInstance(const char* customSocVersion = nullptr)
    {
        static PlatformAscendC platform(nullptr);
        return &platform;
    }
};
}  // namespace platform_ascendc
