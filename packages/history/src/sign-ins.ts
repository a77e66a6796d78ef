import type { Database } from "./database.ts";

export interface SignIn {
  id: string;
  user: string;
  address: string;
  browser: string;
  created_at: number;
  last_used_at: number;
  expires_at: number;
}

const MOST_FOR_A_USER = 100;

const SELECT = "SELECT id, user, address, browser, created_at, last_used_at, expires_at FROM sign_ins";
const INSERT =
  "INSERT INTO sign_ins VALUES (@id, @hash, @user, @address, @browser, @created_at, @last_used_at, @expires_at)";
const TIDY = `
  DELETE FROM sign_ins WHERE expires_at <= @created_at
    OR id IN (SELECT id FROM sign_ins WHERE user = @user ORDER BY last_used_at DESC LIMIT -1 OFFSET ${MOST_FOR_A_USER - 1})`;

/** Each is known by the hash of its cookie. One that has expired is not found. */
export function openSignIns(db: Database) {
  return {
    list: (now: number) => db.all<SignIn>(`${SELECT} WHERE expires_at > ? ORDER BY last_used_at DESC`, now),
    byHash: (hash: string, now: number) =>
      db.get<SignIn>(`${SELECT} WHERE hash = ? AND expires_at > ?`, hash, now),
    add: (signIn: SignIn & { hash: string }) =>
      db.transaction(() => {
        db.run(TIDY, signIn);
        db.run(INSERT, signIn);
      }),
    markUsed(id: string, at: number, address: string): void {
      db.run("UPDATE sign_ins SET last_used_at = ?, address = ? WHERE id = ?", at, address, id);
    },
    end(id: string): void {
      db.run("DELETE FROM sign_ins WHERE id = ?", id);
    },
    endAllOf(user: string, except: string | undefined): void {
      db.run("DELETE FROM sign_ins WHERE user = ? AND id IS NOT ?", user, except ?? null);
    },
  };
}
