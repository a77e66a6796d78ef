/**
 * An event of `/events`, or one of the app's own: `acted` after the user changed something, and `tick`
 * for what goes out of date with time alone.
 */
export interface Change {
  name: string;
  task_key?: string;
  run_id?: string;
}

export function createChanges() {
  const listeners = new Set<(change: Change) => void>();
  return {
    emit(change: Change) {
      for (const listener of listeners) listener(change);
    },
    subscribe(listener: (change: Change) => void) {
      listeners.add(listener);
      return () => {
        listeners.delete(listener);
      };
    },
  };
}
export type Changes = ReturnType<typeof createChanges>;
