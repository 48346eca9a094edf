import { deviceNatives } from './device/device-natives';
import { libcNatives } from './host/libc/libc-natives';
import { cannNatives } from './host/cann-natives';
import { operatorNatives } from './host/operator/operator-natives';
import { joinNatives } from './machine/native';
import { exitNatives } from './runtime/exit';

/** Every native, by its C name. */
export const NATIVES = joinNatives(cannNatives, deviceNatives, exitNatives, libcNatives, operatorNatives);

export function hasNative(name: string): boolean {
  return Object.hasOwn(NATIVES, name);
}
