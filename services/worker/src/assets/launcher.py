"""Starts scripts for a worker, and kills them when the worker is gone.

Node can only fork, which costs by the size of the process. posix_spawn copies nothing.

An order is its length in four bytes, and then fields with NUL between them:
    start ID CWD STDIN STDOUT STDERR ARGC ARGUMENT... NAME VALUE...
    forget SESSION
    ping
A reply is a line: "ready", at the start and to each ping; "started ID SESSION"; "failed ID ERRNO"; or
"ended ID WAIT_STATUS CPU_MS PEAK_KB", and then "empty" if nothing is left of the session, which needs no forgetting.
PEAK_KB is 0 where it is not known.

All runs share this process, so CWD and the program are never ones that a task has named.
"""

# The `signal` module only wraps this one in enums, for a fifth more memory.
import _signal as signal
import errno
import fcntl
import os
import select
import time

# Python itself ignores the last two.
IGNORED = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM, signal.SIGPIPE, signal.SIGXFSZ)

NOTHING = ["/bin/sh", "-c", ":"]

# Seconds between looks at a small script's memory. Each wait is as long as the run has lasted, within these.
FIRST_LOOK, SLOWEST_LOOK = 0.004, 5
# A run that is younger is not worth a search for its other processes.
SEARCH_AFTER = 0.1
# The kernel counts pages in batches, so two readings of one peak may differ.
SLACK_KB = 1024
# A process that has less is still being loaded, as a busy machine's may be for some time.
LEAST_KB = 400

running = {}
sessions = set()


class Run:
    def __init__(self, order_id):
        self.order_id = order_id
        self.began = time.monotonic()
        self.next_look = self.began + FIRST_LOOK
        self.seen_kb = 0


def reply(*words):
    os.write(1, " ".join(map(str, words)).encode() + b"\n")


def spawn(cwd, stdin, stdout, stderr, argv, env):
    streams = []
    try:
        for path, mode in ((stdin, os.O_RDONLY), (stdout, os.O_WRONLY), (stderr, os.O_WRONLY)):
            # If the worker has just died, a pipe has no reader, and a blocking open would never return.
            streams.append(os.open(path, mode | os.O_NONBLOCK))
            os.set_blocking(streams[-1], True)
        handovers = [(os.POSIX_SPAWN_DUP2, stream, fd) for fd, stream in enumerate(streams)]
        os.chdir(cwd)
        return os.posix_spawn(argv[0], argv, env, file_actions=handovers, setsid=True, setsigdef=IGNORED)
    finally:
        for stream in streams:
            os.close(stream)
        os.chdir("/")


def start(order_id, cwd, stdin, stdout, stderr, argc, *rest):
    argv, variables = rest[: int(argc)], rest[int(argc) :]
    try:
        pid = spawn(cwd, stdin, stdout, stderr, argv, dict(zip(variables[::2], variables[1::2])))
    except (OSError, ValueError) as error:
        return reply("failed", int(order_id), getattr(error, "errno", errno.EINVAL))
    running[pid] = Run(int(order_id))
    sessions.add(pid)
    reply("started", int(order_id), pid)


def obey(unread):
    """Carries out the whole orders, and returns what is left."""
    while len(unread) >= (end := 4 + int.from_bytes(unread[:4], "big")):
        verb, *fields = unread[4:end].split(b"\0")
        unread = unread[end:]
        if verb == b"start":
            start(*fields)
        elif verb == b"forget":
            sessions.discard(int(fields[0]))
        else:
            reply("ready")
    return unread


def is_in_use(pid, pipe):
    """Linux lets a pipe be owned by any id that a process still has, be it only as its group or its session."""
    try:
        fcntl.fcntl(pipe, fcntl.F_SETOWN, pid)
    except OSError as error:
        return error.errno != errno.ESRCH
    return True


def sees_ids_in_use(pipe):
    """Tries `is_in_use` on a group that has lost its leader, since other kernels look only for a process."""
    leader = os.posix_spawn(NOTHING[0], NOTHING, {}, setpgroup=0)
    try:
        member = os.posix_spawn(NOTHING[0], NOTHING, {}, setpgroup=leader)
    except OSError:
        return False
    finally:
        os.waitpid(leader, 0)
    seen = is_in_use(leader, pipe)
    os.waitpid(member, 0)
    return seen


def members_of(wanted):
    """Each process of these sessions, with its session."""
    for name in os.listdir("/proc") if wanted and os.path.isdir("/proc") else []:
        try:
            if name.isdigit() and (session := os.getsid(int(name))) in wanted:
                yield int(name), session
        except OSError:
            pass


def peak_kb(pid):
    """Of a living process, since it began its present program. 0 where that cannot be read."""
    try:
        with open(f"/proc/{pid}/status", "rb", buffering=0) as status:
            return int(status.read(8192).partition(b"\nVmHWM:")[2].split(None, 1)[0])
    except (OSError, IndexError, ValueError):
        return 0


def look_at_memory():
    """Notes the peak so far of the runs that are due for it. Returns the seconds until the next is, or None."""
    now = time.monotonic()
    due = {pid: run for pid, run in running.items() if run.next_look <= now}
    older = {pid for pid, run in due.items() if now - run.began >= SEARCH_AFTER}
    for pid, session in [*zip(due, due), *members_of(older)]:
        due[session].seen_kb = max(due[session].seen_kb, peak_kb(pid))
    for run in due.values():
        wait = min(now - run.began, SLOWEST_LOOK)
        # Long runs keep to common ticks, and so share one search.
        run.next_look = now + wait - (now % wait if wait == SLOWEST_LOOK else 0)
    return min((run.next_look - now for run in running.values()), default=None)


def peak_of(run, usage):
    """The kernel starts a child's peak at that of its parent, so only a higher figure is the script's own."""
    inherited = peak_kb("self")
    is_its_own = inherited > 0 and usage.ru_maxrss > inherited + SLACK_KB
    peak = max(run.seen_kb, usage.ru_maxrss if is_its_own else 0)
    if peak >= LEAST_KB:
        return peak
    # It ended before it could be looked at. The kernel's figure is then all that is known: a ceiling.
    return usage.ru_maxrss if inherited > 0 else 0


def reap(is_empty):
    while running:
        pid, status, usage = os.wait4(-1, os.WNOHANG)
        if pid == 0:
            return
        if pid not in running:
            continue
        run = running.pop(pid)
        ended = ("ended", run.order_id, status, round(1000 * (usage.ru_utime + usage.ru_stime)), peak_of(run, usage))
        if is_empty(pid):
            sessions.discard(pid)
            reply(*ended, "empty")
        else:
            reply(*ended)


def groups_in_sessions():
    groups = set(sessions)
    for pid, _ in members_of(sessions):
        try:
            groups.add(os.getpgid(pid))
        except OSError:
            pass
    return groups


def kill_sessions():
    # A process may make a new group between the look and the kill.
    killed = set()
    while groups := groups_in_sessions() - killed:
        killed |= groups
        for group in groups:
            try:
                os.killpg(group, signal.SIGKILL)
            except OSError:
                pass


def serve():
    for number in IGNORED:
        signal.signal(number, signal.SIG_IGN)
    child_ended, wake = os.pipe()
    os.set_blocking(wake, False)
    signal.set_wakeup_fd(wake)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    # Fails here, and not under a run, where Python or the C library is too old.
    os.waitpid(spawn("/", os.devnull, os.devnull, os.devnull, NOTHING, {}), 0)
    can_tell = sees_ids_in_use(wake)
    reply("ready")

    unread = b""
    while True:
        ready = select.select([0, child_ended], [], [], look_at_memory())[0]
        if child_ended in ready:
            os.read(child_ended, 4096)
            reap(lambda session: can_tell and not is_in_use(session, wake))
        if 0 in ready:
            more = os.read(0, 65536)
            if not more:
                return
            unread = obey(unread + more)


try:
    # So that `killall python3` passes this process by.
    with open("/proc/self/comm", "w") as name:
        name.write("belfry-launcher")
except OSError:
    pass

try:
    serve()
finally:
    kill_sessions()
