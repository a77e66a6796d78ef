/** Gives a function that starts each piece of work once the one before it has ended, well or not. */
export function oneAtATime() {
  let last: Promise<unknown> = Promise.resolve();
  return <T>(work: () => Promise<T>): Promise<T> => {
    const done = last.then(work);
    // It keeps no result, which may be large.
    last = done.then(
      () => {},
      () => {},
    );
    return done;
  };
}
