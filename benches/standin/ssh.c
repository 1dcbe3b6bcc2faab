// Stands in for ssh, and only waits. Usage: ssh [-OPTION...] HOST COMMAND
//
// Each made-up host has a file that holds the time until which its processor is booked. A launch books
// SEND seconds there, waits until the processor is idle, and then waits LAUNCH seconds more.
#define _GNU_SOURCE
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static double clock_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static void pause_for(double seconds) {
    if (seconds > 0) usleep(1e6 * seconds);
}

// Books the processor for that much longer, and gives the time that is left until it is idle.
static double book(int processor, double work) {
    double idle_at = 0, start = clock_seconds();
    if (lockf(processor, F_LOCK, 0) || pread(processor, &idle_at, sizeof idle_at, 0) < 0) exit(255);
    if (work > 0) {
        idle_at = work + (idle_at > start ? idle_at : start);
        if (pwrite(processor, &idle_at, sizeof idle_at, 0) < 0) exit(255);
    }
    if (lockf(processor, F_ULOCK, 0)) exit(255);
    return idle_at - start;
}

int main(int count, char **arguments) {
    const char *host = arguments[count - 2], *command = arguments[count - 1];
    char *path;
    if (asprintf(&path, "%s/%s.processor", getenv("FOLDER"), getenv("THIS_HOST")) < 0) return 255;
    int processor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    for (double left = book(processor, atof(getenv("SEND"))); left > 0; left = book(processor, 0)) pause_for(left);
    pause_for(atof(getenv("LAUNCH")));
    if (strstr(command, "ClusterShell.Gateway") == NULL) {
        puts("answers");
        return 0;
    }
    setenv("THIS_HOST", host, 1);
    execlp("sh", "sh", "-c", command, (char *)NULL);
    return 255;
}
