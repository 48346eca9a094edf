import { foreignAscKind } from '../../common/foreign-asc';

const UNIT_EXTENSION = /\.(asc|cpp|cc|cxx|c)$/i;
const HEADER_EXTENSION = /\.(h|hpp|hh|hxx|inc|inl|tpp)$/i;
const DEVICE_DEFINITION = /(\b__(aicore|vector|cube|mix)__\b|\[aicore\])[^;{#]*\{|["<]kernel_operator\.h[">]/;
const ASCEND_INCLUDE =
  /^[ \t]*#[ \t]*include[ \t]*["<](kernel_operator|kernel_tiling\/|tikicpulib|acl\/|acl\.h|aclnn|aclrtlaunch_|hccl\/|hccl\.h|register\/(op_|tilingdata)|tiling\/(platform|tiling_api)|platform\/platform_ascendc|lib\/matmul|exe_graph\/)/m;
const ASCEND_NAME =
  /\b(__aicore__|__gm__|GM_ADDR\b|AscendC::|namespace\s+AscendC\b|aclrt[A-Z]\w+\s*\(|Hccl[A-Z]\w+\s*\(|gert::)/;
const HCCL_IMPORT = /^[ \t]*(from|import)[ \t]+(npu_bridge|hccl)\b/m;

export function isUnitPath(path: string): boolean {
  return UNIT_EXTENSION.test(path);
}

export function isHeaderPath(path: string): boolean {
  return HEADER_EXTENSION.test(path);
}

export function hasDeviceCode(path: string, text: string): boolean {
  return /\.asc$/i.test(path) || DEVICE_DEFINITION.test(text);
}

/** Whether Belay has anything to say about a file, judged by that file alone. */
export function isAscendSource(path: string, text: string): boolean {
  if (!isUnitPath(path) && !isHeaderPath(path)) return false;
  if (/\.asc$/i.test(path)) return foreignAscKind(text) === undefined;
  return hasDeviceCode(path, text) || ASCEND_INCLUDE.test(text) || ASCEND_NAME.test(text);
}

export function isScriptPath(path: string): boolean {
  return /\.py$/i.test(path);
}

export function importsHccl(text: string): boolean {
  return HCCL_IMPORT.test(text);
}
