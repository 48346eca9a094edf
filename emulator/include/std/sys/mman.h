// A mapping is a private copy. Sharing one, with a file or a process, is not emulated.
#pragma once
#include <cstdlib>
#include <cstring>
#include <unistd.h>

#define PROT_NONE 0
#define PROT_READ 1
#define PROT_WRITE 2
#define MAP_SHARED 1
#define MAP_PRIVATE 2
#define MAP_ANONYMOUS 0x20
#define MAP_ANON MAP_ANONYMOUS
#define MAP_POPULATE 0x8000
#define MAP_FAILED ((void*)-1L)

void* mmap_shared();

inline void* mmap(void*, size_t sizeBytes, int protection, int flags, int descriptor, off_t offset)
{
    if ((flags & MAP_SHARED) && (protection & PROT_WRITE)) return mmap_shared();
    void* block = memset(aligned_alloc(4096, sizeBytes), 0, sizeBytes);
    if (!(flags & MAP_ANONYMOUS) && pread(descriptor, block, sizeBytes, offset) < 0) return free(block), MAP_FAILED;
    return block;
}
inline int munmap(void* block, size_t) { return free(block), 0; }
