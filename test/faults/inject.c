// Preloaded into the real command line, to make its real system calls fail.
//
//   FAULT_FOLDER  only calls on paths below this folder count
//   FAULT_LOG     gets one line for each call that counts
//   FAULT_AT      the number of the call at which the fault strikes
//   FAULT_KIND    error      that call fails with EIO
//                 kill       the process dies before that call
//                 full       from then on, whatever needs space fails with ENOSPC
//                 read-only  from then on, every change fails with EROFS
//                 locked     each rename or removal fails twice with EBUSY first, as under a virus scanner
//                 unreadable only reads count, and that one fails with EIO
//                 slow       nothing fails, but each open and each read waits FAULT_AT microseconds, as on a share
//   FAULT_NO_LINKS  hard links fail, as on exFAT
//   FAULT_HELD      a file with the number of an inode, none of whose names can be renamed or removed, as on Windows
//   FAULT_CLOUD     a folder's listing calls everything a link, as it does for OneDrive's files on Windows
//   FAULT_NO_REAL_PATH  resolving a path fails, as on some virtual drives on Windows
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

enum effect { OPENS, READS, FLUSHES, GROWS, MOVES };

static atomic_long calls;

static int is(const char *kind) { return strcmp(getenv("FAULT_KIND"), kind) == 0; }

static void record(const char *call, const char *path) {
  char line[PATH_MAX + 32];
  int log = syscall(SYS_openat, AT_FDCWD, getenv("FAULT_LOG"), O_WRONLY | O_APPEND | O_CREAT, 0600);
  syscall(SYS_write, log, line, snprintf(line, sizeof line, "%s %s\n", call, path));
  close(log);
}

static int error_for(const char *call, enum effect effect, const char *path) {
  static _Thread_local int refusals;
  const char *folder = getenv("FAULT_FOLDER");
  if (strncmp(path, folder, strlen(folder)) != 0) return 0;
  if (is("slow")) return usleep(atol(getenv("FAULT_AT"))), 0;
  if (effect == OPENS || (effect == READS) != is("unreadable")) return 0;
  if (strcmp(call, "link") == 0 && getenv("FAULT_NO_LINKS")) return EPERM;

  long number = ++calls, at = atol(getenv("FAULT_AT"));
  record(call, path);
  if (is("locked")) return effect == MOVES && !strstr(path, ".sqlite") && ++refusals % 3 != 0 ? EBUSY : 0;
  if (number < at) return 0;
  if (is("kill")) kill(getpid(), SIGKILL);
  if (is("full")) return effect == GROWS ? ENOSPC : 0;
  if (is("read-only")) return EROFS;
  return number == at ? EIO : 0;
}

static const char *path_of(int descriptor) {
  static _Thread_local char path[PATH_MAX];
  char link[32];
  snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
  ssize_t length = readlink(link, path, sizeof path - 1);
  path[length < 0 ? 0 : length] = 0;
  return path;
}

static int is_held(const char *path) {
  char line[32] = "";
  struct stat file;
  int list = getenv("FAULT_HELD") ? syscall(SYS_openat, AT_FDCWD, getenv("FAULT_HELD"), O_RDONLY) : -1;
  if (list < 0) return 0;
  syscall(SYS_read, list, line, sizeof line - 1);
  close(list);
  return lstat(path, &file) == 0 && file.st_ino == strtoull(line, NULL, 10);
}

#define WRAP(type, name, effect, path, parameters, arguments) WRAP_MOVE(type, name, effect, path, 0, parameters, arguments)

#define WRAP_MOVE(type, name, effect, path, held, parameters, arguments) \
  type name parameters {                                                \
    static type(*real) parameters;                                      \
    if (!real) real = dlsym(RTLD_NEXT, #name);                          \
    int error = error_for(#name, effect, path);                         \
    if (!error && held) error = EBUSY;                                  \
    return error ? (errno = error, -1) : real arguments;                \
  }

WRAP(ssize_t, pread64, READS, path_of(fd), (int fd, void *to, size_t size, off64_t at), (fd, to, size, at))
WRAP(ssize_t, write, GROWS, path_of(fd), (int fd, const void *from, size_t size), (fd, from, size))
WRAP(ssize_t, writev, GROWS, path_of(fd), (int fd, const struct iovec *from, int count), (fd, from, count))
WRAP(ssize_t, pwrite64, GROWS, path_of(fd), (int fd, const void *from, size_t size, off64_t at), (fd, from, size, at))
WRAP(int, fsync, FLUSHES, path_of(fd), (int fd), (fd))
WRAP(int, fdatasync, FLUSHES, path_of(fd), (int fd), (fd))
WRAP(int, mkdir, GROWS, path, (const char *path, mode_t mode), (path, mode))
WRAP(int, link, GROWS, to, (const char *from, const char *to), (from, to))
WRAP_MOVE(int, rename, MOVES, to, is_held(from), (const char *from, const char *to), (from, to))
WRAP_MOVE(int, unlink, MOVES, path, is_held(path), (const char *path), (path))
WRAP(int, rmdir, MOVES, path, (const char *path), (path))

int scandir64(const char *path, struct dirent64 ***entries, int (*keep)(const struct dirent64 *),
              int (*order)(const struct dirent64 **, const struct dirent64 **)) {
  int count = ((typeof(scandir64) *)dlsym(RTLD_NEXT, "scandir64"))(path, entries, keep, order);
  if (getenv("FAULT_CLOUD") && (*path != '/' || strstr(path, getenv("FAULT_FOLDER")) == path))
    for (int at = 0; at < count; at++) (*entries)[at]->d_type = DT_LNK;
  return count;
}

struct dirent64 *readdir64(DIR *folder) {
  struct dirent64 *entry = ((typeof(readdir64) *)dlsym(RTLD_NEXT, "readdir64"))(folder);
  if (entry && getenv("FAULT_CLOUD")) entry->d_type = DT_LNK;
  return entry;
}

char *realpath(const char *path, char *resolved) {
  char *real = canonicalize_file_name(path);
  if (!real || !getenv("FAULT_NO_REAL_PATH") || strstr(real, getenv("FAULT_FOLDER")) != real)
    return real && resolved ? strcpy(resolved, real) : real;
  return errno = EISDIR, NULL;
}

int open64(const char *path, int flags, ...) {
  va_list rest;
  va_start(rest, flags);
  mode_t mode = va_arg(rest, mode_t);
  va_end(rest);
  int error = flags & O_CREAT ? error_for("create", GROWS, path) : error_for("open", OPENS, path);
  return error ? (errno = error, -1) : syscall(SYS_openat, AT_FDCWD, path, flags | O_LARGEFILE, mode);
}
