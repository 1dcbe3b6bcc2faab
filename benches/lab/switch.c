// Joins four tap devices, one for each region, and delays each frame by its pair's latency.
//
//     switch FILE
//
// FILE has the six round trips in ms, and is read again on SIGHUP. The switch ends after an hour.
#define _GNU_SOURCE
#include <fcntl.h>
#include <linux/if.h>
#include <linux/if_tun.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { REGIONS = 4 };

typedef struct Frame {
    struct Frame *next;
    double due;
    int size;
    char bytes[];
} Frame;

// The frames on their way from one region to another, oldest first.
static struct Line {
    Frame *first, *last;
    double delay;
} lines[REGIONS][REGIONS];

static struct pollfd taps[REGIONS];
static volatile sig_atomic_t must_reload = 1;

static void ask_to_reload(int signal) { must_reload = 1; }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static void read_delays(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) perror(path), exit(1);
    double trip;
    for (int from = 0; from < REGIONS; from++)
        for (int to = from + 1; to < REGIONS; to++)
            if (fscanf(file, "%lf", &trip) == 1) lines[from][to].delay = lines[to][from].delay = trip / 2000;
    fclose(file);
}

// Returns the seconds until the next frame is due.
static double deliver(void) {
    double time = now(), wait = 0.5;
    for (int from = 0; from < REGIONS; from++)
        for (int to = 0; to < REGIONS; to++) {
            Frame *frame;
            while ((frame = lines[from][to].first) && frame->due <= time) {
                if (write(taps[to].fd, frame->bytes, frame->size) < 0) perror("write");
                lines[from][to].first = frame->next;
                free(frame);
            }
            if (frame && frame->due - time < wait) wait = frame->due - time;
        }
    return wait;
}

static void receive(int from) {
    unsigned char bytes[65536];
    for (int size; (size = read(taps[from].fd, bytes, sizeof bytes)) > 0;)
        for (int to = 0; to < REGIONS; to++) {
            // The first bit of an address marks a broadcast, and its fifth byte is its region.
            if (to == from || !(bytes[0] & 1 || bytes[4] == to)) continue;
            struct Line *line = &lines[from][to];
            Frame *frame = malloc(sizeof *frame + size);
            *frame = (Frame){NULL, now() + line->delay, size};
            memcpy(frame->bytes, bytes, size);
            *(line->first ? &line->last->next : &line->first) = frame;
            line->last = frame;
        }
}

int main(int argc, char **argv) {
    signal(SIGHUP, ask_to_reload);
    alarm(3600);
    for (int region = 0; region < REGIONS; region++) {
        struct ifreq request = {.ifr_flags = IFF_TAP | IFF_NO_PI};
        sprintf(request.ifr_name, "tap%d", region);
        taps[region] = (struct pollfd){open("/dev/net/tun", O_RDWR | O_NONBLOCK), POLLIN};
        if (ioctl(taps[region].fd, TUNSETIFF, &request)) return perror("tap"), 1;
    }
    for (;;) {
        if (must_reload) must_reload = 0, read_delays(argv[1]);
        if (ppoll(taps, REGIONS, &(struct timespec){0, deliver() * 1e9}, NULL) <= 0) continue;
        for (int region = 0; region < REGIONS; region++)
            if (taps[region].revents) receive(region);
    }
}
