import path from 'node:path';
import { expect, test } from 'vitest';
import { openProject } from '../../server/launch';
import { Disk } from '../../server/project/disk';
import { readRunScript } from '../../server/project/run-script';
import { checkFolder, runFolder, writeFolder } from './folder';

const KERNEL = `#include "kernel_operator.h"
#include "plan.h"
extern "C" __global__ __aicore__ void store(GM_ADDR out, Plan plan) { *(__gm__ int*)out = plan.value * FACTOR; }`;
const PLAN = '#pragma once\nstruct Plan { int value; };';
const LIBRARY = 'ascendc_library(kernels STATIC store.cpp)\nascendc_compile_definitions(kernels PRIVATE FACTOR=3)\n';
const PROGRAM = 'add_executable(demo main.cpp)\ntarget_link_libraries(demo PRIVATE kernels)\n';

function mainText(header: string, launch: string): string {
  return `#include <cstdio>
#include "plan.h"
#ifdef ASCENDC_CPU_DEBUG
#include "tikicpulib.h"
extern "C" __global__ __aicore__ void store(GM_ADDR out, Plan plan);
int main() { uint8_t* out = (uint8_t*)AscendC::GmAlloc(4); ICPU_RUN_KF(store, 1, out, Plan{2}); printf("cpu %d", *(int*)out); }
#else
#include "${header}"
int main() {
  aclInit(nullptr); aclrtSetDevice(0);
  void* out; aclrtMalloc(&out, 4, ACL_MEM_MALLOC_HUGE_FIRST); Plan plan{2};
  ${launch}
  aclrtSynchronizeDevice();
  int value; aclrtMemcpy(&value, 4, out, 4, ACL_MEMCPY_DEVICE_TO_HOST); printf("npu %d", value);
}
#endif`;
}

const MAIN = mainText('aclrtlaunch_store.h', 'ACLRT_LAUNCH_KERNEL(store)(1, nullptr, out, &plan);');
const KERNEL_LAUNCH = {
  'CMakeLists.txt': `project(demo)\n${LIBRARY}${PROGRAM}`,
  'store.cpp': KERNEL,
  'plan.h': PLAN,
  'main.cpp': MAIN,
};

test.each(['.', 'main.cpp', 'store.cpp', 'plan.h'])('a KernelLaunch folder is found from %s', (name) => {
  const root = writeFolder({ ...KERNEL_LAUNCH, 'build/main.cpp': 'broken', '.ipynb_checkpoints/store.cpp': KERNEL });
  expect(checkFolder(root, name)).toEqual([]);
  expect(runFolder(root, { paths: [name] })).toEqual({ stdout: 'npu 6', findings: [] });
});

test('the CPU branch runs when it is asked for', () => {
  expect(runFolder(writeFolder(KERNEL_LAUNCH), { defines: ['ASCENDC_CPU_DEBUG'] })).toEqual({
    stdout: 'cpu 6',
    findings: [],
  });
});

test('a build that makes both programs runs the aclrt one', () => {
  const both = `project(demo)\nadd_compile_definitions(FACTOR=3)\nadd_executable(cpu main.cpp store.cpp)
    target_link_libraries(cpu PRIVATE tikicpulib::ascend910B1)\nadd_executable(npu main.cpp store.cpp)`;
  expect(runFolder(writeFolder({ ...KERNEL_LAUNCH, 'CMakeLists.txt': both })).stdout).toBe('npu 6');
});

test('folders named op_host and op_kernel do not make an operator', () => {
  const root = writeFolder({
    'CMakeLists.txt': `project(demo)\n${LIBRARY.replace('store.cpp', 'op_kernel/store.cpp')}${PROGRAM}`,
    'op_kernel/store.cpp': KERNEL,
    'op_host/plan.h': PLAN,
    'main.cpp': MAIN,
  });
  expect(runFolder(root).stdout).toBe('npu 6');
});

test('an example finds the library that is built above it', () => {
  const root = writeFolder({
    'CMakeLists.txt': `project(kernels)\n${LIBRARY}`,
    'store.cpp': KERNEL,
    'plan.h': PLAN,
    'examples/cpp/CMakeLists.txt': `project(demo)\n${PROGRAM}`,
    'examples/cpp/main.cpp': MAIN,
  });
  expect(runFolder(root, { paths: ['examples/cpp'] })).toEqual({ stdout: 'npu 6', findings: [] });
});

test('a kernel is launched by its name in a binary', () => {
  const launch = `aclrtBinHandle binary; aclrtFuncHandle kernel; aclrtArgsHandle list; aclrtParamHandle parameter;
    aclrtBinaryLoadFromFile("kernels.o", nullptr, &binary); aclrtBinaryGetFunction(binary, "store", &kernel);
    aclrtKernelArgsInit(kernel, &list); aclrtKernelArgsAppend(list, &out, 8, &parameter); aclrtKernelArgsAppend(list, &plan, 4, &parameter);
    aclrtKernelArgsFinalize(list); aclrtLaunchKernelWithConfig(kernel, 1, nullptr, nullptr, list, nullptr);`;
  const build = `project(demo)\n${LIBRARY}add_executable(demo main.cpp)`;
  const root = writeFolder({ ...KERNEL_LAUNCH, 'CMakeLists.txt': build, 'main.cpp': mainText('acl/acl.h', launch) });
  expect(runFolder(root)).toEqual({ stdout: 'npu 6', findings: [] });
});

test('belay.json overrides the build', () => {
  const root = writeFolder({ ...KERNEL_LAUNCH, 'belay.json': '{ "chip": "Ascend310P3", "defines": ["FACTOR=5"] }' });
  expect(openProject({ paths: [root] }).chip).toBe('Ascend310P3');
  expect(runFolder(root).stdout).toBe('npu 10');
});

test("run.sh gives the data scripts and the program's folder", () => {
  const script = `HERE=$(cd $(dirname $0); pwd)
    mkdir -p build input_big && cd build && cmake .. && make
    cd $HERE
    python3 scripts/gen_data.py 8
    ( cd output; ./demo fast > log )
    result=\`python3 scripts/verify_result.py output/z.bin\`
    python3 -m pip install numpy`;
  const root = writeFolder({ 'run.sh': script, 'scripts/gen_data.py': '', 'scripts/verify_result.py': '' });
  expect(readRunScript(new Disk(), root)).toEqual({
    folders: ['input', 'output', 'input_big'].map((name) => path.join(root, name)),
    before: [{ cwd: root, args: ['scripts/gen_data.py', '8'] }],
    cwd: path.join(root, 'output'),
    args: ['fast'],
    after: [{ cwd: root, args: ['scripts/verify_result.py', 'output/z.bin'] }],
  });
});

test.each([
  ['timeout 30 ./demo 1', ['1']],
  ['msprof op --output=./prof ./demo', []],
  ['timeout 30 msprof --application="demo" --output=./', []],
  ['if [ $DYNAMIC ]; then ./demo $DYNAMIC 999; else ./demo; fi', []],
])('run.sh starts the program with %s', (line, args) => {
  const root = writeFolder({ 'run.sh': `python3 gen.py\ncp ./a b\ncd output\n${line}\ncd ..`, 'gen.py': '' });
  expect(readRunScript(new Disk(), root)).toMatchObject({ cwd: path.join(root, 'output'), args });
});

test('a program is found and linked when a paste has indented its lines', () => {
  const root = writeFolder({
    'main.cpp': ' #include <cstdio>\n int answer();\n   int\n   main()\n {\n     printf("%d", answer());\n }',
    'answer.cpp': ' int answer()\n {\n     return 42;\n }',
  });
  expect(runFolder(root, { paths: ['main.cpp'] })).toEqual({ stdout: '42', findings: [] });
});
