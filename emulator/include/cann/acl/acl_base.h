// Types and status codes that all of the runtime shares.
#pragma once
#include <stddef.h>
#include <stdint.h>

#define ACL_FUNC_VISIBILITY

typedef int aclError;
typedef uint16_t aclFloat16;
typedef void* aclrtStream;
typedef void* aclrtEvent;
typedef void* aclrtContext;
typedef void* aclrtNotify;
typedef struct aclDataBuffer aclDataBuffer;
typedef struct aclTensorDesc aclTensorDesc;

static const int ACL_SUCCESS = 0, ACL_ERROR_NONE = 0, ACL_RT_SUCCESS = 0;
static const int ACL_ERROR_INVALID_PARAM = 100000, ACL_ERROR_UNINITIALIZE = 100001,
                 ACL_ERROR_REPEAT_INITIALIZE = 100002, ACL_ERROR_INVALID_FILE = 100003, ACL_ERROR_WRITE_FILE = 100004,
                 ACL_ERROR_INVALID_FILE_SIZE = 100005, ACL_ERROR_PARSE_FILE = 100006,
                 ACL_ERROR_OP_TYPE_NOT_MATCH = 100020, ACL_ERROR_OP_INPUT_NOT_MATCH = 100021,
                 ACL_ERROR_OP_OUTPUT_NOT_MATCH = 100022, ACL_ERROR_OP_ATTR_NOT_MATCH = 100023,
                 ACL_ERROR_OP_NOT_FOUND = 100024, ACL_ERROR_UNSUPPORTED_DATA_TYPE = 100026,
                 ACL_ERROR_REPEAT_FINALIZE = 100037, ACL_ERROR_BAD_ALLOC = 200000, ACL_ERROR_API_NOT_SUPPORT = 200001,
                 ACL_ERROR_INVALID_DEVICE = 200002, ACL_ERROR_FEATURE_UNSUPPORTED = 200006,
                 ACL_ERROR_STORAGE_OVER_LIMIT = 300000, ACL_ERROR_INTERNAL_ERROR = 500000, ACL_ERROR_FAILURE = 500001,
                 ACL_ERROR_GE_FAILURE = 500002, ACL_ERROR_RT_FAILURE = 500003, ACL_ERROR_DRV_FAILURE = 500004;
static const int ACL_ERROR_RT_PARAM_INVALID = 107000, ACL_ERROR_RT_INVALID_DEVICEID = 107001,
                 ACL_ERROR_RT_CONTEXT_NULL = 107002, ACL_ERROR_RT_STREAM_CONTEXT = 107003,
                 ACL_ERROR_RT_ADDR_UNALIGNED = 107008, ACL_ERROR_RT_STREAM_NO_CB_REG = 107015,
                 ACL_ERROR_RT_STREAM_CAPTURED = 107027, ACL_ERROR_RT_FEATURE_NOT_SUPPORT = 207000,
                 ACL_ERROR_RT_MEMORY_ALLOCATION = 207001, ACL_ERROR_RT_INTERNAL_ERROR = 507000,
                 ACL_ERROR_RT_REPORT_TIMEOUT = 507012, ACL_ERROR_RT_AICORE_TIMEOUT = 507014,
                 ACL_ERROR_RT_AICORE_EXCEPTION = 507015, ACL_ERROR_RT_AICPU_EXCEPTION = 507018,
                 ACL_ERROR_RT_VECTOR_CORE_TIMEOUT = 507034, ACL_ERROR_RT_VECTOR_CORE_EXCEPTION = 507035,
                 ACL_ERROR_RT_STREAM_SYNC_TIMEOUT = 507046, ACL_ERROR_RT_EVENT_SYNC_TIMEOUT = 507047;

/// Element types. The numbers differ from those of HcclDataType.
enum aclDataType {
    ACL_DT_UNDEFINED = -1, ACL_FLOAT = 0, ACL_FLOAT16 = 1, ACL_INT8 = 2, ACL_INT32 = 3, ACL_UINT8 = 4, ACL_INT16 = 6,
    ACL_UINT16 = 7, ACL_UINT32 = 8, ACL_INT64 = 9, ACL_UINT64 = 10, ACL_DOUBLE = 11, ACL_BOOL = 12, ACL_STRING = 13,
    ACL_COMPLEX64 = 16, ACL_COMPLEX128 = 17, ACL_BF16 = 27, ACL_INT4 = 29, ACL_UINT1 = 30, ACL_COMPLEX32 = 33,
    ACL_HIFLOAT8 = 34, ACL_FLOAT8_E5M2 = 35, ACL_FLOAT8_E4M3FN = 36, ACL_FLOAT8_E8M0 = 37, ACL_FLOAT6_E3M2 = 38,
    ACL_FLOAT6_E2M3 = 39, ACL_FLOAT4_E2M1 = 40, ACL_FLOAT4_E1M2 = 41
};

enum aclFormat {
    ACL_FORMAT_UNDEFINED = -1, ACL_FORMAT_NCHW = 0, ACL_FORMAT_NHWC = 1, ACL_FORMAT_ND = 2, ACL_FORMAT_NC1HWC0 = 3,
    ACL_FORMAT_FRACTAL_Z = 4, ACL_FORMAT_NC1HWC0_C04 = 12, ACL_FORMAT_HWCN = 16, ACL_FORMAT_NDHWC = 27,
    ACL_FORMAT_FRACTAL_NZ = 29, ACL_FORMAT_NCDHW = 30, ACL_FORMAT_NDC1HWC0 = 32, ACL_FRACTAL_Z_3D = 33,
    ACL_FORMAT_NC = 35, ACL_FORMAT_NCL = 47
};

enum aclLogLevel { ACL_DEBUG, ACL_INFO, ACL_WARNING, ACL_ERROR };
enum aclMemType { ACL_MEMTYPE_DEVICE, ACL_MEMTYPE_HOST, ACL_MEMTYPE_HOST_COMPILE_INDEPENDENT };
enum aclSysParamOpt { ACL_OPT_DETERMINISTIC, ACL_OPT_ENABLE_DEBUG_KERNEL };
enum aclDeviceInfo {
    ACL_DEVICE_INFO_UNDEFINED = -1, ACL_DEVICE_INFO_AI_CORE_NUM, ACL_DEVICE_INFO_VECTOR_CORE_NUM, ACL_DEVICE_INFO_L2_SIZE
};

#define ACL_APP_LOG(level, format, ...) aclAppLog(level, __FUNCTION__, __FILE__, __LINE__, format, ##__VA_ARGS__)

extern "C" {
float aclFloat16ToFloat(aclFloat16 value);
aclFloat16 aclFloatToFloat16(float value);
size_t aclDataTypeSize(aclDataType dataType);
const char* aclrtGetSocName();
aclError aclGetDeviceCapability(uint32_t deviceId, aclDeviceInfo deviceInfo, int64_t* value);
/// Belay keeps no log file, so the message goes nowhere.
void aclAppLog(aclLogLevel logLevel, const char* func, const char* file, uint32_t line, const char* fmt, ...);

aclDataBuffer* aclCreateDataBuffer(void* data, size_t size);
aclError aclDestroyDataBuffer(const aclDataBuffer* dataBuffer);
aclError aclUpdateDataBuffer(aclDataBuffer* dataBuffer, void* data, size_t size);
void* aclGetDataBufferAddr(const aclDataBuffer* dataBuffer);
uint32_t aclGetDataBufferSize(const aclDataBuffer* dataBuffer);
size_t aclGetDataBufferSizeV2(const aclDataBuffer* dataBuffer);

aclTensorDesc* aclCreateTensorDesc(aclDataType dataType, int numDims, const int64_t* dims, aclFormat format);
void aclDestroyTensorDesc(const aclTensorDesc* desc);
aclDataType aclGetTensorDescType(const aclTensorDesc* desc);
aclFormat aclGetTensorDescFormat(const aclTensorDesc* desc);
/// In bytes.
size_t aclGetTensorDescSize(const aclTensorDesc* desc);
size_t aclGetTensorDescElementCount(const aclTensorDesc* desc);
size_t aclGetTensorDescNumDims(const aclTensorDesc* desc);
int64_t aclGetTensorDescDim(const aclTensorDesc* desc, size_t index);
aclError aclGetTensorDescDimV2(const aclTensorDesc* desc, size_t index, int64_t* dimSize);
void aclSetTensorDescName(aclTensorDesc* desc, const char* name);
const char* aclGetTensorDescName(aclTensorDesc* desc);
}
