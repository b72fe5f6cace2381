// The first and only program of the reference machine. It runs each line of
// /commands, with markers round the output, and powers off.

#define _GNU_SOURCE
#include <fcntl.h>
#include <glob.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

// PREEMPT_RT expires POSIX timers in a thread of the lowest real-time priority,
// where any busy task holds them up. A system that uses them raises it.
static void RaiseTimerThreads(void) {
  glob_t names;
  if (glob("/proc/[0-9]*/comm", 0, NULL, &names) != 0) return;
  for (size_t i = 0; i < names.gl_pathc; ++i) {
    char name[16] = "";
    const int file = open(names.gl_pathv[i], O_RDONLY);
    if (read(file, name, sizeof name - 1) > 0 && strstr(name, "ktimers/")) {
      const struct sched_param top = {.sched_priority = 99};
      sched_setscheduler(atoi(names.gl_pathv[i] + strlen("/proc/")), SCHED_FIFO,
                         &top);
    }
    close(file);
  }
  globfree(&names);
}

static int Run(char* line) {
  char* words[8] = {strtok(line, " \n")};
  for (int i = 1; i < 7; ++i) words[i] = strtok(NULL, " \n");
  const pid_t child = fork();
  if (child == 0) {
    execv(words[0], words);
    _exit(127);
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

int main(void) {
  setvbuf(stdout, NULL, _IONBF, 0);
  mkdir("/proc", 0755);
  mount("proc", "/proc", "proc", 0, NULL);
  mkdir("/sys", 0755);
  mount("sysfs", "/sys", "sysfs", 0, NULL);
  RaiseTimerThreads();
  sleep(30);  // The kernel's own start-up work dies down.
  struct utsname system;
  uname(&system);
  printf("\n@kernel %s %s\n", system.release, system.version);
  FILE* commands = fopen("/commands", "r");
  char line[256];
  while (commands != NULL && fgets(line, sizeof line, commands) != NULL) {
    printf("@begin %s", line);
    tcdrain(STDOUT_FILENO);
    printf("@end %d\n", Run(line));
  }
  tcdrain(STDOUT_FILENO);
  return reboot(RB_POWER_OFF);
}
