// The older way to ask about the chip.
#pragma once
#include <map>
#include <string>
#include <vector>
#include "platform/platform_ascendc.h"

extern "C" const char* __belay_platform_resource(const char* section, const char* key);

namespace fe {
enum class LocalMemType { L0_A, L0_B, L0_C, L1, L2, UB, HBM, RESERVED };

class PlatFormInfos {
public:
    uint32_t GetCoreNum() const { return __belay_platform_cube_cores(); }
    uint32_t GetCoreNumWithLock() const { return GetCoreNum(); }
    uint32_t GetCoreNumByType(const std::string& type) const
    {
        return type == "VectorCore" ? __belay_platform_vector_cores() : GetCoreNum();
    }
    void GetLocalMemSize(const LocalMemType& type, uint64_t& size) const
    {
        size = __belay_platform_memory_bytes(platform_ascendc::CoreMemType(type));
    }
    void GetLocalMemBw(const LocalMemType& type, uint64_t& bytesPerCycle) const
    {
        bytesPerCycle = __belay_platform_bytes_per_cycle(platform_ascendc::CoreMemType(type));
    }
    /// False for a key that Belay does not know.
    bool GetPlatformRes(const std::string& section, const std::string& key, std::string& value) const
    {
        const char* found = __belay_platform_resource(section.c_str(), key.c_str());
        if (found) value = found;
        return found != nullptr;
    }
    bool GetPlatformResWithLock(const std::string& section, const std::string& key, std::string& value) const
    {
        return GetPlatformRes(section, key, value);
    }
    bool GetPlatformRes(const std::string& section, std::map<std::string, std::string>& values) const;
    void SetCoreNum(const uint32_t& count);
    void SetCoreNumByCoreType(const std::string& type);
    std::map<std::string, std::vector<std::string>> GetAICoreIntrinsicDtype() const;
};

inline PlatFormInfos currentPlatform;
}  // namespace fe
