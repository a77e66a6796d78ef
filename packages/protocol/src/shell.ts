// The dashboard imports this file, so it may not import zod or node.

/** Any text as one word for a POSIX shell. */
export const shellQuote = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

/** For a command that people read: a plain name or path goes without quotes. */
export const shellQuoteIfNeeded = (text: string) => (/^[\w./-]+$/.test(text) ? text : shellQuote(text));
