import { writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import type * as lsp from 'vscode-languageserver/node';
import { sharedEditor } from '../support/shared-editor';

const editor = await sharedEditor();

const OPERATOR = {
  'op_kernel/keep.cpp': `#include "kernel_operator.h"
extern "C" __global__ __aicore__ void keep(GM_ADDR x, GM_ADDR y, GM_ADDR workspace, GM_ADDR tiling)
{
    GET_TILING_DATA(plan, tiling);
    AscendC::TPipe pipe;
    AscendC::TQue<AscendC::TPosition::VECIN, 1> queue;
    pipe.InitBuffer(queue, 2, plan.rowLength * sizeof(DTYPE_X));
}
`,
  'op_host/keep_tiling.h': `#include "register/tilingdata_base.h"
namespace optiling {
BEGIN_TILING_DATA_DEF(KeepTiling)
TILING_DATA_FIELD_DEF(uint32_t, rowLength);
END_TILING_DATA_DEF;
REGISTER_TILING_DATA_CLASS(Keep, KeepTiling)
}
`,
  'op_host/keep.cpp': `#include "keep_tiling.h"
#include "register/op_def_registry.h"
static ge::graphStatus Tile(gert::TilingContext* context)
{
    optiling::KeepTiling tiling;
    tiling.set_rowLength(context->GetInputShape(0)->GetStorageShape().GetDim(1));
    context->SetBlockDim(1);
    tiling.SaveToBuffer(context->GetRawTilingData()->GetData(), context->GetRawTilingData()->GetCapacity());
    context->GetRawTilingData()->SetDataSize(tiling.GetDataSize());
    return ge::GRAPH_SUCCESS;
}
static ge::graphStatus Infer(gert::InferShapeContext* context)
{
    *context->GetOutputShape(0) = *context->GetInputShape(0);
    return ge::GRAPH_SUCCESS;
}
namespace ops {
struct Keep : OpDef {
    explicit Keep(const char* name) : OpDef(name)
    {
        Input("x").ParamType(REQUIRED).DataType({ge::DT_FLOAT}).Format({ge::FORMAT_ND});
        Output("y").ParamType(REQUIRED).DataType({ge::DT_FLOAT}).Format({ge::FORMAT_ND});
        SetInferShape(Infer);
        AICore().SetTiling(Tile).AddConfig("ascend910b");
    }
};
OP_ADD(Keep);
}
`,
};

it("leads from a kernel's tiling field to op_host, and completes it", async () => {
  const kernel = await editor.open(OPERATOR);
  expect(await kernel.rules()).toEqual([]);
  expect(await kernel.at('rowLength').places('definition')).toEqual([
    'keep_tiling.h: TILING_DATA_FIELD_DEF(uint32_t, «rowLength»);',
  ]);
  await kernel.setText(kernel.text.replace('plan.rowLength', 'plan.‸'));
  expect((await kernel.completions()).map(({ label }) => label)).toEqual(['rowLength']);
});

it.each(Object.keys(OPERATOR) as (keyof typeof OPERATOR)[])(
  'renames a tiling field on both sides, from %s',
  async (file) => {
    const document = await editor.open({ [file]: OPERATOR[file], ...OPERATOR });
    const { changes = {} } = await document.at('rowLength').ask<lsp.WorkspaceEdit>('rename', { newName: 'width' });
    const texts = Object.entries(changes).flatMap(([uri, edits]) =>
      Object.values(editor.apply({ changes: { [uri]: edits } })),
    );
    expect(texts.sort()).toEqual(
      Object.values(OPERATOR)
        .map((text) => text.replace('rowLength', 'width'))
        .sort(),
    );
  },
);

// Two buffers, each of one row of floats.
it('takes the UB budget from the tiling function, at the configured shape', async () => {
  const kernel = await editor.open(OPERATOR);
  const lenses = async (): Promise<unknown[]> =>
    (await kernel.ask<lsp.CodeLens[]>('codeLens')).map(({ command }) => command?.title);
  expect(await lenses()).toEqual(['UB 16 of 192 KiB', 'at x=float[8,2048]', 'Run', 'Debug', 'Sweep']);
  await editor.configure({ inputs: { keep: ['x=float[2,25600]'] } });
  expect((await lenses())[0]).toBe('UB 200 of 192 KiB');
  await editor.configure({ inputs: { keep: ['nonsense'] } });
  expect((await lenses()).slice(0, 2)).toEqual(['UB use depends on values known only at run time', 'Set inputs']);
});

it('goes on answering when the tiling function never ends', async () => {
  const host = OPERATOR['op_host/keep.cpp'].replace('context->SetBlockDim(1);', 'for (volatile int i = 0;;) i = 1;');
  const kernel = await editor.open({ ...OPERATOR, 'op_host/keep.cpp': host });
  expect((await kernel.ask<lsp.CodeLens[]>('codeLens')).map(({ command }) => command?.title)).toContain('Set inputs');
});

it('suggests inputs only for a kernel that no main launches', async () => {
  const planOf = (program: string): Promise<unknown> => editor.connection.sendRequest('belay/inputPlan', { program });
  expect(await planOf((await editor.open(OPERATOR)).file)).toMatchObject({
    kernel: 'keep',
    suggestions: ['x=float[8,2048]'],
  });
  const lone = await editor.open('#include "kernel_operator.h"\n__global__ __aicore__ void k(GM_ADDR x, int n) {}\n');
  expect(await planOf(lone.file)).toMatchObject({ suggestions: ['x=half[8,2048]', 'n=1', 'blockDim=1'] });
  writeFileSync(lone.file, `${lone.text}int main() {}`);
  expect(await planOf(lone.file)).toBeNull();
});
