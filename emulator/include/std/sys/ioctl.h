// There are no devices to control, so this is declared but not emulated.
#pragma once

extern "C" int ioctl(int descriptor, unsigned long request, ...);
