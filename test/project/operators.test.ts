import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodeKey, encodeKey, readDeclaration } from '../../emulator/host/operator/template-keys';
import { prepareLaunch } from '../../server/launch';
import { checkFolder, checkFolderWithHints, rulesOf, runFolder, writeFolder, type FolderRun } from './folder';
import { callerText, operatorFiles, SHIFT, TYPES, type OperatorParts } from './operator-files';

const X = 'x=int32[3]:1,2,3';
const PHASES = 'aclnnShiftGetWorkspaceSize(x, 5, y, &size, &executor); aclnnShift(nullptr, size, executor, nullptr);';

function run(parts: OperatorParts, inputs = [X]): FolderRun {
  return runFolder(writeFolder(operatorFiles(parts)), { inputs });
}

describe('callers', () => {
  test.each([[['.']], [['call']], [['Shift', 'call']], [['call/main.cpp', 'Shift/op_kernel/shift.cpp']]])(
    'run through generated aclnn functions when given %j',
    (paths) => {
      const root = writeFolder({ ...operatorFiles(), 'call/main.cpp': callerText('aclnn_shift.h', PHASES) });
      expect(runFolder(root, { paths })).toEqual({ stdout: '6 7 8\n', findings: [] });
    },
  );

  test('are checked against the generated signature', () => {
    const files = (call: string): string =>
      writeFolder({ ...operatorFiles(), 'call/main.cpp': callerText('aclnn_shift.h', call) });
    expect(checkFolder(files(PHASES))).toEqual([]);
    expect(rulesOf(checkFolder(files(PHASES.replace('5, ', ''))))).toEqual(['type']);
  });

  test("go past the project's own aclnn layer, whose parameters may come in another order", () => {
    const root = writeFolder({
      ...operatorFiles(),
      'Shift/op_host/op_api/aclnn_shift.h': `#include "aclnn/aclnn_base.h"
        extern "C" { aclnnStatus aclnnShiftGetWorkspaceSize(int step, const aclTensor* self, aclTensor* out, uint64_t* size, aclOpExecutor** executor);
        aclnnStatus aclnnShift(void* workspace, uint64_t size, aclOpExecutor* executor, aclrtStream stream); }`,
      'Shift/op_host/op_api/aclnn_shift.cpp': '#include "opdev/op_executor.h"\nint broken = l0op::Shift();',
      'Shift/examples/main.cpp': callerText('aclnnop/aclnn_shift.h', PHASES.replace('x, 5', '7, x')),
    });
    expect(runFolder(root, { paths: ['Shift'] })).toEqual({ stdout: '8 9 10\n', findings: [] });
  });

  test('may call by type with aclopExecuteV2', () => {
    const call = `aclTensorDesc* description = aclCreateTensorDesc(ACL_INT32, 1, shape, ACL_FORMAT_ND);
      aclDataBuffer *in = aclCreateDataBuffer(xData, 12), *out = aclCreateDataBuffer(yData, 12);
      aclopAttr* attributes = aclopCreateAttr(); aclopSetAttrInt(attributes, "step", -1);
      aclopExecuteV2("Shift", 1, &description, &in, 1, &description, &out, attributes, nullptr);`;
    const root = writeFolder({ ...operatorFiles(), 'call/main.cpp': callerText('aclnn/acl_meta.h', call) });
    expect(runFolder(root, { paths: ['call'] })).toEqual({ stdout: '0 1 2\n', findings: [] });
  });
});

describe('definitions', () => {
  test('give each type its own kernel, and refuse the others', () => {
    expect(run({}, ['x=float[2]:0.5']).stdout).toBe('y = float[2]: 10.5, 10.5\n');
    expect(run({}, [X, 'step=-1']).stdout).toBe('y = int32[3]: 0, 1, 2\n');
    expect(rulesOf(run({}, ['x=half[2]']).findings)).toEqual(['dtype-unsupported']);
  });

  test('may be computed, and differ by chip', () => {
    const definition = `std::vector<ge::DataType> types; for (int code : {0, 3}) types.push_back(ge::DataType(code));
      Input("x").DataTypeList(types); Output("y").Follow("x"); Attr("step").Int(1);
      OpAICoreConfig older; older.Input("x").DataTypeList({ge::DT_INT16}); AICore().AddConfig("ascend310p", older);`;
    const root = writeFolder(operatorFiles({ definition }));
    expect(runFolder(root, { inputs: [X] }).stdout).toBe('y = int32[3]: 2, 3, 4\n');
    expect(runFolder(root, { inputs: ['x=int16[1]:4'], chip: 'Ascend310P3' }).stdout).toBe('y = int16[1]: 5\n');
    expect(rulesOf(runFolder(root, { inputs: [X], chip: 'Ascend310P3' }).findings)).toEqual(['dtype-unsupported']);
  });

  test('take lists, absent inputs and values from the host', () => {
    const parts = {
      definition: `Input("x").ParamType(DYNAMIC).${TYPES}; Input("bias").ParamType(OPTIONAL).${TYPES};
        Input("amount").ValueDepend(REQUIRED).DataType({ge::DT_INT64, ge::DT_INT64}); Output("y").${TYPES};`,
      tiling:
        'data.set_step(context->GetRequiredInputTensor(2)->GetData<int64_t>()[1] + !context->GetOptionalInputShape(1));',
      parameters: 'GM_ADDR list, GM_ADDR bias, GM_ADDR amount, GM_ADDR y',
      kernel: `int* x = AscendC::ListTensorDesc(list).GetDataPtr<int>(1); if (!bias) ${SHIFT}`,
    };
    expect(run(parts, ['x=int32[3]:0', X, 'amount=[0,100]']).stdout).toBe('y = int32[3]: 102, 103, 104\n');
  });

  test('have their shapes inferred, and their compile information parsed', () => {
    const host = `struct Info { int step; };
      static uint32_t Parse(gert::TilingParseContext* context) { context->GetCompiledInfo<Info>()->step = 7; return 0; }
      static uint32_t Infer(gert::InferShapeContext* context) { *context->GetOutputShape(0) = {1, context->GetInputShape(0)->GetDim(0)}; return 0; }
      IMPL_OP(Shift).InferShape(Infer).TilingParse<Info>(Parse);`;
    expect(run({ host, tiling: 'data.set_step(*context->GetCompileInfo<int>());' }).stdout).toBe(
      'y = int32[1,3]: 8, 9, 10\n',
    );
  });
});

describe('tiling', () => {
  test('data has one layout on both sides', () => {
    const parts = {
      fields:
        'TILING_DATA_FIELD_DEF(bool, isSet); TILING_DATA_FIELD_DEF_STRUCT(Inner, inner); TILING_DATA_FIELD_DEF_ARR(int16_t, PAIR, pair);',
      tiling: 'int16_t pair[] = {5, -6}; data.set_pair(pair); data.inner.set_flag(9); data.set_isSet(true);',
      kernel: 'int* out = (int*)y; out[0] = data.isSet; out[1] = data.inner.flag; out[2] = data.pair[1];',
    };
    expect(run(parts).stdout).toBe('y = int32[3]: 1, 9, -6\n');
  });

  const keyed = `if constexpr (TILING_KEY_IS(1)) { ${SHIFT} } else if constexpr (TILING_KEY_IS(20)) { data.step = 20; ${SHIFT} }`;
  test('keys choose the branch', () => {
    expect(run({ tiling: 'context->SetTilingKey(20);', kernel: keyed }).stdout).toBe('y = int32[3]: 21, 22, 23\n');
  });

  test.each([
    [
      'a key that the kernel lacks',
      { tiling: 'context->SetTilingKey(2);', kernel: keyed },
      'tiling-invalid',
      'tests only for 1, 20',
    ],
    ['no blocks', { tiling: 'context->SetBlockDim(length / 4);' }, 'tiling-invalid', 'block count at 0'],
    ['no data', { tiling: 'return 0;' }, 'tiling-invalid', 'given none'],
    [
      'a refusal',
      { tiling: 'OP_CHECK_IF(length < 4, OP_LOGE(context, "only %ld", length), return ge::GRAPH_FAILED);' },
      'tiling-refused',
      'only 3',
    ],
    ['a dropped tail', { tiling: 'data.set_length(length / 2 * 2);' }, 'output-unwritten', 'from element 2 on'],
  ])('reports %s', (_name, parts, rule, text) => {
    expect(run(parts).findings).toMatchObject([{ rule, message: expect.stringContaining(text) }]);
  });

  test("must add the library's part to a workspace that the kernel uses", () => {
    const kernel = `AscendC::GlobalTensor<int> scratch; scratch.SetGlobalBuffer((int*)AscendC::GetUserWorkspace(workspace)); scratch.SetValue(0, 1); ${SHIFT}`;
    expect(rulesOf(run({ kernel, tiling: 'context->GetWorkspaceSizes(1)[0] = 64;' }).findings)).toEqual([
      'workspace-size',
    ]);
    expect(run({ kernel, tiling: 'context->GetWorkspaceSizes(1)[0] = 64 + (16 << 20);' }).findings).toEqual([]);
  });
});

describe('template keys', () => {
  const parts = {
    shared: `#include "ascendc/host_api/tiling/template_argument.h"
      #define LARGE 40
      ASCENDC_TPL_ARGS_DECL(Shift, ASCENDC_TPL_DATATYPE_DECL(T, C_DT_FLOAT, C_DT_INT32, ASCENDC_TPL_INPUT(0)),
        ASCENDC_TPL_UINT_DECL(STEP, ASCENDC_TPL_4_BW, ASCENDC_TPL_UI_MIX, 1, 2, 4, LARGE));
      ASCENDC_TPL_SEL(ASCENDC_TPL_ARGS_SEL(ASCENDC_TPL_DATATYPE_SEL(T, C_DT_FLOAT, C_DT_INT32), ASCENDC_TPL_UINT_SEL(STEP, ASCENDC_TPL_UI_LIST, 3, LARGE)));`,
    template: 'template <typename T, uint32_t STEP>',
    tiling: 'ASCENDC_TPL_SEL_PARAM(context, context->GetInputDesc(0)->GetDataType(), *context->GetAttrs()->GetInt(0));',
    kernel: 'for (int i = 0; i < data.length; i++) ((T*)y)[i] = ((T*)x)[i] + STEP;',
  };

  test('instantiate the kernel', () => {
    expect(run(parts, [X, 'step=40']).stdout).toBe('y = int32[3]: 41, 42, 43\n');
  });

  test.each([2, 5])('must be declared and selected, and %d is not', (step) => {
    expect(rulesOf(run(parts, [X, `step=${step}`]).findings)).toEqual(['tiling-invalid']);
  });

  test('are each checked', () => {
    expect(checkFolder(writeFolder(operatorFiles(parts)))).toEqual([]);
    const faulty = { ...parts, kernel: 'if constexpr (STEP == 40) { T value = 1; value %= 2; }' };
    expect(checkFolder(writeFolder(operatorFiles(faulty)))).toMatchObject([{ rule: 'type', line: 5 }]);
  });

  test('pack the first parameter lowest, and a UINT as its place in the list', () => {
    const parameters = readDeclaration(
      'Op, ASCENDC_TPL_DTYPE_DECL(A, 10, 20), ASCENDC_TPL_UINT_DECL(B, 3, ASCENDC_TPL_UI_LIST, 7, 9), ASCENDC_TPL_BOOL_DECL(C, 0, 1)',
    );
    const key = 20n + (1n << 8n) + (1n << 11n);
    expect(encodeKey(parameters, [20, 9, 1])).toBe(key);
    expect(decodeKey(parameters, key)).toEqual([20, 9, 1]);
    expect(decodeKey(parameters, key + 1n)).toBeUndefined();
  });
});

describe('check', () => {
  test('covers each type, and folds equal findings', () => {
    const kernel = '\n#if ORIG_DTYPE_X == DT_INT32\nint* wrong = 1.5;\n#endif\nint missing = data.lenght;';
    expect(checkFolder(writeFolder(operatorFiles({ kernel })))).toMatchObject([
      { rule: 'type', line: 7, count: 1 },
      { rule: 'type', line: 9, count: 2 },
    ]);
  });

  // A repeat is 256 bytes: 128 lanes of half, 64 of float.
  test.each([
    { mask: 64, keyCount: 2, expected: [] },
    { mask: 128, keyCount: 2, expected: ['mask-range hint'] },
    { mask: 128, keyCount: 1, expected: ['mask-range error'] },
    { mask: 129, keyCount: 2, expected: ['mask-range error'] },
  ])('a mask of $mask for half and float, under $keyCount keys: $expected', ({ mask, keyCount, expected }) => {
    const types = 'DataType({ge::DT_FLOAT16, ge::DT_FLOAT})';
    const definition = `Input("x").${types}; Output("y").${types};`;
    const kernel = `using namespace AscendC; TPipe pipe; TBuf<> buffer; pipe.InitBuffer(buffer, 1024);
      if (TILING_KEY_IS(1)) Duplicate(buffer.Get<DTYPE_X>(), DTYPE_X(0), ${mask}, 1, 1, 8);
      ${keyCount > 1 ? 'else if (TILING_KEY_IS(2)) return;' : ''}`;
    const findings = checkFolderWithHints(writeFolder(operatorFiles({ definition, kernel })));
    expect(findings.map(({ rule, severity }) => `${rule} ${severity}`)).toEqual(expected);
  });

  test('still knows the kernel while the tiling function is broken', () => {
    const root = writeFolder(operatorFiles({ tiling: 'data.set_nothing(1);' }));
    expect(checkFolder(root, 'Shift/op_kernel/shift.cpp')).toEqual([]);
    expect(rulesOf(checkFolder(root))).toEqual(['type']);
  });

  test('blames nobody when the OpDef is missing or never ends', () => {
    const kernel = operatorFiles()['Shift/op_kernel/shift.cpp'];
    expect(rulesOf(checkFolder(writeFolder({ 'shift.cpp': kernel, 'shared.h': '' })))).toEqual(['not-emulated']);
    const endless = writeFolder(operatorFiles({ definition: 'for (unsigned i = 1; i != 0; i += 2) {}' }));
    expect(rulesOf(checkFolder(endless, 'Shift/op_kernel/shift.cpp'))).toEqual(['not-emulated']);
  });
});

test('a debug build numbers the statements of the tiling function and the kernel in one series', () => {
  const { program } = prepareLaunch({ paths: [writeFolder(operatorFiles())], inputs: [X], isDebug: true });
  const { statements } = program.debugInfo;
  expect(statements.map(({ id }) => id)).toEqual([...statements.keys()]);
  const folders = statements.map(({ span }) => path.basename(path.dirname(program.sources.fileAt(span.start).path)));
  expect(new Set(folders)).toEqual(new Set(['op_host', 'op_kernel']));
});

test('both sides may lie in one folder', () => {
  const flat = Object.entries(operatorFiles()).map(([name, text]) => [
    name.replace(/op_(host|kernel)\/(shift\.cpp)?/, (_, side, unit) => (unit ? `${side}.cpp` : '')),
    text,
  ]);
  const root = writeFolder(Object.fromEntries(flat));
  expect(checkFolder(root, 'Shift/kernel.cpp')).toEqual([]);
  expect(runFolder(root, { paths: ['Shift'], inputs: ['x=int32[3]:1,2,3'] })).toEqual({
    stdout: 'y = int32[3]: 11, 12, 13\n',
    findings: [],
  });
});
