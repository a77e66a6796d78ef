/** Arguments for strace. With -D it steps aside, so that the process that is started and stopped is the program. */
export const slowFlushes = (ms: number) =>
  `-D -f -qq -o /dev/null --seccomp-bpf -e trace=fsync,fdatasync -e inject=fsync,fdatasync:delay_enter=${ms * 1000}`;
