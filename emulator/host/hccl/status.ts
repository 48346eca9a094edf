/** Values of `HcclResult`. */
export const HCCL = { parameter: 1, pointer: 2, internal: 4, unsupported: 5, openFile: 10, remote: 21 } as const;

export const RESULT_TEXTS: readonly string[] = [
  'success',
  'invalid parameter',
  'null pointer',
  'memory error',
  'internal error',
  'not supported',
  'not found',
  'resource unavailable',
  'system call failed',
  'timeout',
  'cannot open file',
  'TCP connection failed',
  'RoCE connection failed',
  'TCP transfer failed',
  'RoCE transfer failed',
  'runtime call failed',
  'driver call failed',
  'profiling call failed',
  'CCE call failed',
  'network call failed',
  'try again',
  'error on a remote rank',
  'suspended',
];
