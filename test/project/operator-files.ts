/** A small operator, `Shift`, whose parts each test replaces. By default it computes y = x + step, one element at a time. */
import type { Files } from './folder';

export interface OperatorParts {
  /** The body of the OpDef's constructor. */
  readonly definition?: string;
  /** Runs after the defaults are set, and before the data is saved. */
  readonly tiling?: string;
  readonly host?: string;
  readonly fields?: string;
  readonly parameters?: string;
  readonly kernel?: string;
  readonly template?: string;
  /** A header that both sides include. */
  readonly shared?: string;
}

export const TYPES = 'DataType({ge::DT_FLOAT, ge::DT_INT32}).Format({ge::FORMAT_ND, ge::FORMAT_ND})';
export const SHIFT = 'for (int i = 0; i < data.length; i++) ((DTYPE_Y*)y)[i] = ((DTYPE_X*)x)[i] + data.step;';

export function operatorFiles(parts: OperatorParts = {}): Files {
  const {
    definition = `Input("x").${TYPES}; Output("y").${TYPES}; Attr("step").AttrType(OPTIONAL).Int(10);`,
    parameters = 'GM_ADDR x, GM_ADDR y',
    kernel = SHIFT,
    tiling = 'data.set_step(*context->GetAttrs()->GetInt(0));',
  } = parts;
  return {
    'Shift/op_kernel/shared.h': `#pragma once\n${parts.shared ?? ''}\n`,
    'Shift/op_host/shift_tiling.h': `#include "register/tilingdata_base.h"
namespace optiling {
constexpr int PAIR = 2;
BEGIN_TILING_DATA_DEF(Inner) TILING_DATA_FIELD_DEF(uint8_t, flag); END_TILING_DATA_DEF;
BEGIN_TILING_DATA_DEF(ShiftData)
TILING_DATA_FIELD_DEF(uint16_t, length);
TILING_DATA_FIELD_DEF(int64_t, step);
${parts.fields ?? ''}
END_TILING_DATA_DEF;
REGISTER_TILING_DATA_CLASS(Shift, ShiftData)
}`,
    'Shift/op_host/shift.cpp': `#include "shift_tiling.h"
#include "register/op_def_registry.h"
#include "log/log.h"
#include "shared.h"
static ge::graphStatus Tile(gert::TilingContext* context) {
  optiling::ShiftData data;
  const int64_t length = context->GetInputShape(0)->GetStorageShape().GetShapeSize();
  data.set_length(length);
  context->SetBlockDim(1);
  ${tiling}
  data.SaveToBuffer(context->GetRawTilingData()->GetData(), context->GetRawTilingData()->GetCapacity());
  context->GetRawTilingData()->SetDataSize(data.GetDataSize());
  return ge::GRAPH_SUCCESS;
}
${parts.host ?? ''}
namespace ops {
struct Shift : OpDef {
  explicit Shift(const char* name) : OpDef(name) { ${definition} AICore().SetTiling(Tile).AddConfig("ascend910b"); }
};
OP_ADD(Shift);
}`,
    'Shift/op_kernel/shift.cpp': `#include "kernel_operator.h"
#include "shared.h"
${parts.template ?? 'extern "C"'} __global__ __aicore__ void shift(${parameters}, GM_ADDR workspace, GM_ADDR tiling) {
  GET_TILING_DATA(data, tiling);
  ${kernel}
}`,
  };
}

/** A program that has the int32 tensors `x` = {1, 2, 3} and `y` on the device, and prints `y` after `call`. */
export function callerText(header: string, call: string): string {
  return `#include <cstdio>
#include "acl/acl.h"
#include "${header}"
int main() {
  aclInit(nullptr); aclrtSetDevice(0);
  int values[] = {1, 2, 3}; int64_t shape[] = {3}; void *xData, *yData;
  aclrtMalloc(&xData, 12, ACL_MEM_MALLOC_HUGE_FIRST); aclrtMalloc(&yData, 12, ACL_MEM_MALLOC_HUGE_FIRST);
  aclrtMemcpy(xData, 12, values, 12, ACL_MEMCPY_HOST_TO_DEVICE);
  aclTensor* x = aclCreateTensor(shape, 1, ACL_INT32, nullptr, 0, ACL_FORMAT_ND, shape, 1, xData);
  aclTensor* y = aclCreateTensor(shape, 1, ACL_INT32, nullptr, 0, ACL_FORMAT_ND, shape, 1, yData);
  uint64_t size; aclOpExecutor* executor;
  ${call}
  aclrtSynchronizeDevice();
  aclrtMemcpy(values, 12, yData, 12, ACL_MEMCPY_DEVICE_TO_HOST);
  printf("%d %d %d\\n", values[0], values[1], values[2]);
}`;
}
