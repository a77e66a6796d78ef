import type { User } from "@belfry/history";
import { Refusal } from "../http/refusal.ts";

const ALLOWED = 5;
const PAUSE_MS = 15 * 60_000;

/**
 * Six digits can be guessed from many addresses, so wrong codes are counted for the user. Only someone who has the
 * password gets this far, and a new password starts afresh.
 */
export function countWrongCodes() {
  const counts = new Map<string, { password: string | null; wrong: number; last: number }>();
  const wrongOf = ({ name, password }: User) => {
    const count = counts.get(name);
    return count?.password === password && performance.now() - count.last < PAUSE_MS ? count.wrong : 0;
  };

  return {
    refuseIfTooMany(user: User): void {
      if (wrongOf(user) < ALLOWED) return;
      throw new Refusal(
        429,
        `${ALLOWED} wrong codes in a row is the limit; wait ${PAUSE_MS / 60_000} minutes from the last, or give a recovery code`,
      );
    },
    wrong(user: User): void {
      counts.set(user.name, {
        password: user.password,
        wrong: wrongOf(user) + 1,
        last: performance.now(),
      });
    },
    right(user: User): void {
      counts.delete(user.name);
    },
  };
}
