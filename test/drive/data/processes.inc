/* The part of scenarios.c that forks, starts threads, or writes to the channel itself. */

static void fork_in_turn(void)
{
    for (int i = 0; i < 3; i++) {
        if (fork() == 0) {
            put(MM, get(MM) + 1);
            _exit(0);
        }
        wait(NULL);
    }
    printf("%" PRIu64 "\n", get(MM));
    put(MM, 0);
}

static void fork_at_once(void)
{
    get(STATUS);
    if (fork() == 0)
        get(STATUS);
    wait(NULL);
}

static void leave_child(void)
{
    pid_t child;
    get(STATUS);
    while ((child = fork()) == 0)
        pause();
    printf("%ld\n", (long)child);
}

static void rubbish(void)
{
    get(STATUS);
    if (write(spiseq_the_channel.socket, "hi\n", 3) == 3)
        pause();
}

static void *count_up(void *engine)
{
    uint64_t mm = 0xC0004 + 0x20 * (uintptr_t)engine, value;
    for (int i = 0; i < 300; i++) {
        spiseq_getscom(mm, &value);
        spiseq_putscom(mm, value + 1);
    }
    spiseq_getscom(mm, &value);
    spiseq_putscom(mm, 0);
    return (void *)(uintptr_t)value;
}

static void threads(void)
{
    pthread_t other;
    void *theirs, *mine;
    pthread_create(&other, NULL, count_up, (void *)3);
    mine = count_up((void *)2);
    pthread_join(other, &theirs);
    printf("%d %d\n", (int)(uintptr_t)mine, (int)(uintptr_t)theirs);
}
