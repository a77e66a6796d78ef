// The kinds of notification that delivery treats apart, on ntfy and on every other channel.

/** A queue's entry that holds nothing, and only has what is owed sent. */
export const CATCH_UP = "catch_up";

export const isAboutProblem = (kind: string) => ["silence", "problem", "all_clear"].includes(kind);

/** Its message has a line for each of several things. */
export const isList = (kind: string) => ["summary", "missed", "digest"].includes(kind);

/** It is never merged with others, since a question or a wait would lose its buttons, and a room its link. */
export const goesAlone = (kind: string) => ["question", "waiting", "room", CATCH_UP].includes(kind);
