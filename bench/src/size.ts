/** With `--tiny` every measure is over in seconds. Its figures then mean nothing, and it only shows that it still works. */
export const IS_TINY = process.argv.includes("--tiny");

export const size = <T>(full: T, tiny: T): T => (IS_TINY ? tiny : full);
