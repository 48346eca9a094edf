#pragma once
#include <stdint.h>

typedef void* HcclComm;
typedef void* HcclCommSymWindow;

enum HcclResult {
    HCCL_SUCCESS, HCCL_E_PARA, HCCL_E_PTR, HCCL_E_MEMORY, HCCL_E_INTERNAL, HCCL_E_NOT_SUPPORT, HCCL_E_NOT_FOUND,
    HCCL_E_UNAVAIL, HCCL_E_SYSCALL, HCCL_E_TIMEOUT, HCCL_E_OPEN_FILE_FAILURE, HCCL_E_TCP_CONNECT, HCCL_E_ROCE_CONNECT,
    HCCL_E_TCP_TRANSFER, HCCL_E_ROCE_TRANSFER, HCCL_E_RUNTIME, HCCL_E_DRV, HCCL_E_PROFILING, HCCL_E_CCE,
    HCCL_E_NETWORK, HCCL_E_AGAIN, HCCL_E_REMOTE, HCCL_E_SUSPENDING, HCCL_E_RESERVED
};

enum HcclReduceOp { HCCL_REDUCE_SUM, HCCL_REDUCE_PROD, HCCL_REDUCE_MAX, HCCL_REDUCE_MIN, HCCL_REDUCE_RESERVED = 255 };

/// Element types. The numbers differ from those of aclDataType.
enum HcclDataType {
    HCCL_DATA_TYPE_INT8, HCCL_DATA_TYPE_INT16, HCCL_DATA_TYPE_INT32, HCCL_DATA_TYPE_FP16, HCCL_DATA_TYPE_FP32,
    HCCL_DATA_TYPE_INT64, HCCL_DATA_TYPE_UINT64, HCCL_DATA_TYPE_UINT8, HCCL_DATA_TYPE_UINT16, HCCL_DATA_TYPE_UINT32,
    HCCL_DATA_TYPE_FP64, HCCL_DATA_TYPE_BFP16, HCCL_DATA_TYPE_INT128, HCCL_DATA_TYPE_HIF8 = 14,
    HCCL_DATA_TYPE_FP8E4M3, HCCL_DATA_TYPE_FP8E5M2, HCCL_DATA_TYPE_FP8E8M0, HCCL_DATA_TYPE_RESERVED = 255
};

enum HcclConfig { HCCL_DETERMINISTIC, HCCL_CONFIG_RESERVED };
union HcclConfigValue {
    int32_t value;
};

const uint32_t HCCL_ROOT_INFO_BYTES = 4108, COMM_NAME_MAX_LENGTH = 128, UDI_MAX_LENGTH = 128,
               HCCL_COMM_CONFIG_INFO_BYTES = 24, HCCL_COMM_ALGO_MAX_LENGTH = 1600, BUFFER_NAME_MAX_LENGTH = 128,
               HCCL_COMM_RETRY_ENABLE_MAX_LENGTH = 50, HCCL_COMM_RETRY_PARAMS_MAX_LENGTH = 128;
const uint32_t HCCL_COMM_CONFIG_MAGIC_WORD = 0xf0f0f0f0, HCCL_COMM_CONFIG_VERSION = 5, HCCL_COMM_DEFAULT_BUFFSIZE = 200,
               HCCL_COMM_DEFAULT_DETERMINISTIC = 0, HCCL_COMM_DEFAULT_OP_EXPANSION_MODE = 0,
               HCCL_COMM_BUFFSIZE_CONFIG_NOT_SET = 0xffffffff, HCCL_COMM_DETERMINISTIC_CONFIG_NOT_SET = 0xffffffff,
               HCCL_COMM_TRAFFIC_CLASS_CONFIG_NOT_SET = 0xffffffff, HCCL_COMM_SERVICE_LEVEL_CONFIG_NOT_SET = 0xffffffff;

/// Made by one rank with HcclGetRootInfo, and then copied to all the others.
struct HcclRootInfo {
    char internal[HCCL_ROOT_INFO_BYTES];
};

/// Fill it with HcclCommConfigInit before setting fields. Only hcclCommName and hcclAlgo change what Belay does.
struct HcclCommConfig {
    char reserved[HCCL_COMM_CONFIG_INFO_BYTES];
    uint32_t hcclBufferSize;
    uint32_t hcclDeterministic;
    char hcclCommName[COMM_NAME_MAX_LENGTH];
    char hcclUdi[UDI_MAX_LENGTH];
    uint32_t hcclOpExpansionMode;
    uint32_t hcclRdmaTrafficClass;
    uint32_t hcclRdmaServiceLevel;
    uint32_t hcclWorldRankID;
    uint64_t hcclJobID;
    uint8_t aclGraphZeroCopyEnable;
    int32_t hcclExecTimeOut;
    char hcclAlgo[HCCL_COMM_ALGO_MAX_LENGTH];
    char hcclRetryEnable[HCCL_COMM_RETRY_ENABLE_MAX_LENGTH];
    char hcclRetryParams[HCCL_COMM_RETRY_PARAMS_MAX_LENGTH];
    char hcclBufferName[BUFFER_NAME_MAX_LENGTH];
    uint32_t hcclQos;
    uint64_t hcclSymWinMaxMemSizePerRank;
    uint32_t hcclChannelSqDepth;
};

enum HcclCommConfigCapability {
    HCCL_COMM_CONFIG_BUFFER_SIZE, HCCL_COMM_CONFIG_DETERMINISTIC, HCCL_COMM_CONFIG_COMM_NAME,
    HCCL_COMM_CONFIG_OP_EXPANSION_MODE, HCCL_COMM_CONFIG_SUPPORT_INIT_BY_ENV, HCCL_COMM_CONFIG_WORLD_RANKID,
    HCCL_COMM_CONFIG_JOBID, HCCL_COMM_CONFIG_ACLGRAPH_ZEROCOPY_ENABLE, HCCL_COMM_CONFIG_EXEC_TIMEOUT,
    HCCL_COMM_CONFIG_ALGO, HCCL_COMM_CONFIG_RETRY, HCCL_COMM_CONFIG_BUFFER_NAME, HCCL_COMM_CONFIG_RESERVED
};

enum HcclSendRecvType { HCCL_SEND, HCCL_RECV, HCCL_SEND_RECV_RESERVED };
struct HcclSendRecvItem {
    HcclSendRecvType sendRecvType;
    void* buf;
    uint64_t count;
    HcclDataType dataType;
    uint32_t remoteRank;
};
