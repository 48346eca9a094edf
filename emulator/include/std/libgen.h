#pragma once

extern "C" {
char* dirname(char* path);
char* basename(char* path);
}
