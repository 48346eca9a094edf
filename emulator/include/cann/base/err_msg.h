#pragma once

extern "C" void __belay_operator_error(const char* format, ...);
/// For a log call that has only a name.
inline void __belay_operator_error() {}

#define REPORT_INNER_ERR_MSG(code, ...) __belay_operator_error(__VA_ARGS__)
#define REPORT_INNER_ERROR(code, ...) __belay_operator_error(__VA_ARGS__)
#define REPORT_CALL_ERROR(code, ...) __belay_operator_error(__VA_ARGS__)
#define REPORT_INPUT_ERROR(code, ...) __belay_operator_error("error %s", #code)
