#pragma once
#include <cstdlib>
#include <cstring>

#define DT_UNKNOWN 0
#define DT_DIR 4
#define DT_REG 8

struct dirent {
    ino_t d_ino;
    unsigned char d_type;
    char d_name[256];
};
struct DIR {
    char *records, *next;
    dirent entry;
};

// A heap block of records, each a d_type byte and a name with its terminator. A zero byte ends them.
extern "C" char* __belay_list_directory(const char* path);

inline DIR* opendir(const char* path)
{
    char* records = __belay_list_directory(path);
    return records ? new DIR{records, records, {}} : nullptr;
}
inline dirent* readdir(DIR* directory)
{
    if (*directory->next == 0) return nullptr;
    directory->entry.d_type = *directory->next;
    strncpy(directory->entry.d_name, directory->next + 1, sizeof directory->entry.d_name - 1);
    directory->next += strlen(directory->next) + 1;
    return &directory->entry;
}
inline int closedir(DIR* directory)
{
    free(directory->records);
    delete directory;
    return 0;
}
