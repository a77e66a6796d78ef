import type { Role, Scope } from "@belfry/protocol";
import type { Database } from "./database.ts";

export interface User {
  name: string;
  role: Role;
  scope: Scope | null;
  /** Its hash. Null for a user whom only a proxy signs in. */
  password: string | null;
  totp_secret: string | null;
  /** The period of the last code that was taken. */
  totp_step: number;
  /** The hashes of those that are unused. */
  recovery_codes: string[];
  created_at: number;
}
type Row = Omit<User, "scope" | "recovery_codes"> & { scope: string | null; recovery_codes: string };

// REPLACE would take the user's sign-ins with it.
const SAVE = `
  INSERT INTO users VALUES (@name, @role, @scope, @password, @totp_secret, @totp_step, @recovery_codes, @created_at)
  ON CONFLICT (name) DO UPDATE SET role = @role, scope = @scope, password = @password, totp_secret = @totp_secret,
    totp_step = @totp_step, recovery_codes = @recovery_codes`;
const HAD_USERS = "had_users";

const userOf = (row: Row): User => ({
  ...row,
  scope: JSON.parse(row.scope ?? "null"),
  recovery_codes: JSON.parse(row.recovery_codes),
});

/** Names are the same in any case. */
export function openUsers(db: Database) {
  return {
    list: () => db.all<Row>("SELECT * FROM users ORDER BY name").map(userOf),
    get: (name: string) => db.all<Row>("SELECT * FROM users WHERE name = ?", name).map(userOf).at(0),
    hasAny: () => db.get("SELECT 1 FROM users") !== undefined,
    hasEverHadAny: () => db.meta(HAD_USERS) !== undefined,
    save(user: User): void {
      const scope = user.scope && JSON.stringify(user.scope);
      db.transaction(() => {
        db.run(SAVE, { ...user, scope, recovery_codes: JSON.stringify(user.recovery_codes) });
        db.setMeta(HAD_USERS, "true");
      });
    },
    remove(name: string): void {
      db.run("DELETE FROM users WHERE name = ?", name);
    },
  };
}
