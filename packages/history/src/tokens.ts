import type { Scope, TokenRole } from "@belfry/protocol";
import type { Database } from "./database.ts";

export interface Token {
  name: string;
  role: TokenRole;
  scope: Scope | null;
  created_at: number;
  expires_at: number | null;
  last_used_at: number | null;
}
type Row = Omit<Token, "scope"> & { scope: string | null };

const SELECT = "SELECT name, role, scope, created_at, expires_at, last_used_at FROM tokens";
const INSERT = `
  INSERT INTO tokens (name, hash, role, scope, created_at, expires_at)
  VALUES (@name, @hash, @role, @scope, @created_at, @expires_at)`;

const tokenOf = (row: Row): Token => ({ ...row, scope: JSON.parse(row.scope ?? "null") });

/** Named API tokens, known only by their hashes. */
export function openTokens(db: Database) {
  return {
    list: () => db.all<Row>(`${SELECT} ORDER BY name`).map(tokenOf),
    byHash: (hash: string) => db.all<Row>(`${SELECT} WHERE hash = ?`, hash).map(tokenOf).at(0),
    add(token: Omit<Token, "last_used_at"> & { hash: string }): void {
      db.run(INSERT, { ...token, scope: token.scope && JSON.stringify(token.scope) });
    },
    markUsed(name: string, at: number): void {
      db.run("UPDATE tokens SET last_used_at = ? WHERE name = ?", at, name);
    },
    remove: (name: string) => db.run("DELETE FROM tokens WHERE name = ?", name).changes > 0,
  };
}
