import { foreignAscKind } from '../common/foreign-asc';

/**
 * Decides only whether the language server is worth starting, so that other C++ and Python cost no process. It may
 * err towards yes: the server has the last word on each file.
 */
export function mayBeAscendCode(languageId: string, text: string, path = ''): boolean {
  // Another extension may have given an .asc file its own language.
  if (languageId === 'ascendc' || /\.asc$/i.test(path)) return foreignAscKind(text) === undefined;
  if (languageId === 'c' || languageId === 'cpp') return ASCEND_CPP.test(text);
  return languageId === 'python' && ASCEND_PYTHON.test(text);
}

const ASCEND_CPP =
  /\b(__aicore__|__gm__|GM_ADDR|AscendC|kernel_operator\.h|acl\/acl|aclrt[A-Z]|aclnn|hccl\/|Hccl[A-Z]|optiling|register\/(op_def|tilingdata))/;
const ASCEND_PYTHON = /\b(npu_bridge|hccl)\b/;
