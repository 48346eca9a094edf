/** Values of `aclError`. */
export const ACL = {
  invalidParameter: 100000,
  repeatedInit: 100002,
  runtimeParameter: 107000,
  invalidDevice: 107001,
  noContext: 107002,
  streamContext: 107003,
  unaligned: 107008,
  noSubscriber: 107015,
  streamCaptured: 107027,
  reportTimeout: 507012,
  unsupported: 207000,
  outOfMemory: 207001,
  aiCpuException: 507018,
} as const;
