#pragma once
#include <bits/file_modes.h>
#include <bits/getopt.h>
#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE 30
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84

extern "C" {
ssize_t read(int descriptor, void* buffer, size_t sizeBytes);
ssize_t write(int descriptor, const void* buffer, size_t sizeBytes);
off_t lseek(int descriptor, off_t offsetBytes, int origin);
int close(int descriptor);
int fsync(int descriptor);
int ftruncate(int descriptor, off_t sizeBytes);
int access(const char* path, int mode);
int unlink(const char* path);
int rmdir(const char* path);
int chdir(const char* path);
char* getcwd(char* buffer, size_t sizeBytes);
ssize_t readlink(const char* path, char* buffer, size_t sizeBytes);
int gethostname(char* buffer, size_t sizeBytes);
pid_t getpid();
pid_t gettid();
long syscall(long number, ...);
[[noreturn]] void _exit(int status);
void __belay_sleep(long nanoseconds);

pid_t fork();
pid_t getppid();
uid_t getuid();
uid_t geteuid();
int pipe(int descriptors[2]);
int dup(int descriptor);
int dup2(int descriptor, int target);
int symlink(const char* target, const char* path);
int execl(const char* path, const char* argument, ...);
int execlp(const char* file, const char* argument, ...);
int execv(const char* path, char* const arguments[]);
int execvp(const char* file, char* const arguments[]);
unsigned alarm(unsigned seconds);
}

inline unsigned sleep(unsigned seconds) { return __belay_sleep(seconds * 1000000000L), 0; }
inline int usleep(useconds_t microseconds) { return __belay_sleep(microseconds * 1000L), 0; }
inline int isatty(int) { return 0; }
inline int getpagesize() { return 4096; }
inline long sysconf(int name) { return name == _SC_PAGESIZE ? 4096 : name == _SC_NPROCESSORS_CONF || name == _SC_NPROCESSORS_ONLN ? 8 : -1; }

inline ssize_t pread(int descriptor, void* to, size_t sizeBytes, off_t offset)
{
    off_t before = lseek(descriptor, 0, SEEK_CUR);
    ssize_t done = lseek(descriptor, offset, SEEK_SET) < 0 ? -1 : read(descriptor, to, sizeBytes);
    return lseek(descriptor, before, SEEK_SET), done;
}
inline ssize_t pwrite(int descriptor, const void* from, size_t sizeBytes, off_t offset)
{
    off_t before = lseek(descriptor, 0, SEEK_CUR);
    ssize_t done = lseek(descriptor, offset, SEEK_SET) < 0 ? -1 : write(descriptor, from, sizeBytes);
    return lseek(descriptor, before, SEEK_SET), done;
}
