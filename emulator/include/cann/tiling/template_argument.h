// Tiling keys that stand for a kernel's template arguments. Belay reads the declarations from the source.
#pragma once
#include <cstdint>

#define __BELAY_TEXT(...) #__VA_ARGS__
#define ASCENDC_TPL_ARGS_DECL(...) static constexpr const char* __belay_template_declaration = __BELAY_TEXT(__VA_ARGS__);
#define ASCENDC_TPL_SEL(...) static constexpr const char* __belay_template_selection = __BELAY_TEXT(__VA_ARGS__);
#define ASCENDC_TPL_1_BW 1
#define ASCENDC_TPL_2_BW 2
#define ASCENDC_TPL_4_BW 4
#define ASCENDC_TPL_8_BW 8

#define C_DT_FLOAT 0
#define C_DT_FLOAT16 1
#define C_DT_INT8 2
#define C_DT_INT32 3
#define C_DT_UINT8 4
#define C_DT_INT16 6
#define C_DT_UINT16 7
#define C_DT_UINT32 8
#define C_DT_INT64 9
#define C_DT_UINT64 10
#define C_DT_DOUBLE 11
#define C_DT_BOOL 12
#define C_DT_COMPLEX64 16
#define C_DT_BF16 27
#define C_DT_INT4 29
#define C_DT_COMPLEX32 33
#define C_FORMAT_NCHW 0
#define C_FORMAT_NHWC 1
#define C_FORMAT_ND 2
#define C_FORMAT_NC1HWC0 3
#define C_FORMAT_FRACTAL_Z 4
#define C_FORMAT_FRACTAL_NZ 29

extern "C" uint64_t __belay_template_key(const char* declaration, const uint64_t* values, uint64_t count);

namespace belay {
template <typename... Values> uint64_t TemplateKey(const char* declaration, Values... values)
{
    const uint64_t list[] = {static_cast<uint64_t>(values)...};
    return __belay_template_key(declaration, list, sizeof...(values));
}
}

#define GET_TPL_TILING_KEY(...) belay::TemplateKey(__belay_template_declaration, __VA_ARGS__)
#define ASCENDC_TPL_SEL_PARAM(context, ...) (context)->SetTilingKey(GET_TPL_TILING_KEY(__VA_ARGS__))
