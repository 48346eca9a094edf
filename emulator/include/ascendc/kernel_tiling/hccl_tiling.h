// The parts of a tiling struct that Mc2CcTilingConfig fills. Their insides are private, and differ from the vendor's.
#pragma once
#include <stdint.h>

struct Mc2InitTiling {
    uint8_t reserved[64] = {};
};

struct Mc2CcTiling {
    uint8_t reserved[272] = {};
    uint32_t opType = 0;
    uint32_t reduceType = 0;
};

struct Mc2ServerCfg {
    uint32_t version = 0;
    uint8_t debugMode = 0, sendArgIndex = 0, recvArgIndex = 0, commOutArgIndex = 0;
    uint8_t reserved[8] = {};
};

struct Mc2HcommCfg {
    uint8_t skipLocalRankCopy = 0, skipBufferWindowCopy = 0, stepSize = 0;
    char reserved[13] = {};
    char groupName[128] = {};
    char algConfig[128] = {};
    uint32_t opType = 0;
    uint32_t reduceType = 0;
};
