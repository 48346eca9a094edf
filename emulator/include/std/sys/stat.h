#pragma once
#include <bits/file_modes.h>
#include <sys/types.h>

// Only the size, the time of the last change and the kind of file are known; the other fields read as zero.
struct stat {
    off_t st_size;
    time_t st_mtime;
    mode_t st_mode;
    uid_t st_uid;
    gid_t st_gid;
    dev_t st_dev;
    ino_t st_ino;
    nlink_t st_nlink;
    blksize_t st_blksize;
    blkcnt_t st_blocks;
    time_t st_atime, st_ctime;
};

extern "C" {
int stat(const char* path, struct stat* result);
int lstat(const char* path, struct stat* result);
int fstat(int descriptor, struct stat* result);
int mkdir(const char* path, mode_t mode);
int chmod(const char* path, mode_t mode);
int fchmod(int descriptor, mode_t mode);
mode_t umask(mode_t mask);
int mkfifo(const char* path, mode_t mode);
}
