/** An instant as replies give it. */
export const iso = (instant: number) => new Date(instant).toISOString();

export const isoOrNull = (instant: number | null) => (instant === null ? null : iso(instant));
