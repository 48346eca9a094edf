/**
 * Decides only whether the language server is worth starting, so that other C++ and Python cost no process. It may
 * err towards yes: the server has the last word on each file.
 */
export function mayBeAscendCode(languageId: string, text: string): boolean {
  switch (languageId) {
    case 'ascendc':
      return true;
    case 'c':
    case 'cpp':
      return ASCEND_CPP.test(text);
    case 'python':
      return ASCEND_PYTHON.test(text);
    default:
      return false;
  }
}

const ASCEND_CPP =
  /\b(__aicore__|__gm__|GM_ADDR|AscendC|kernel_operator\.h|acl\/acl|aclrt[A-Z]|aclnn|hccl\/|Hccl[A-Z]|optiling|register\/(op_def|tilingdata))/;
const ASCEND_PYTHON = /\b(npu_bridge|hccl)\b/;
