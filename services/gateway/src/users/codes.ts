// One-time codes: those of an authenticator app (TOTP), and recovery codes. This file is loaded when one is first needed.
import { randomInt } from "node:crypto";
import type { User } from "@belfry/history";
import { Secret, TOTP } from "otpauth";
import { sha256Of } from "../access/callers.ts";

const PERIOD_MS = 30_000;
const SKEWED_STEPS = 4;
const RECOVERY_CODES = 10;
/** Without those that are easily mistaken for another. */
const LETTERS = "abcdefghjkmnpqrstuvwxyz23456789";

/** JSON drops a number's leading zeros, and people type spaces and dashes. */
const tidy = (code: string | number) =>
  typeof code === "number" ? String(code).padStart(6, "0") : code.toLowerCase().replace(/[\s-]/g, "");

/** A recovery code is too long to be guessed. */
export const isFromApp = (code: string | number) => /^\d{6}$/.test(tidy(code));

export function newSecret(user: string): { secret: string; uri: string } {
  const secret = new Secret({ size: 20 });
  return { secret: secret.base32, uri: new TOTP({ issuer: "Belfry", label: user, secret }).toString() };
}

/** The period that the code is of, if that is this one or its neighbour. */
export function stepOf(secret: string, code: string | number, now: number): number | undefined {
  if (!isFromApp(code)) return undefined;
  const drift = new TOTP({ secret }).validate({ token: tidy(code), timestamp: now, window: 1 });
  return drift === null ? undefined : Math.floor(now / PERIOD_MS) + drift;
}

export function newRecoveryCodes(): { codes: string[]; hashes: string[] } {
  const group = () => Array.from({ length: 4 }, () => LETTERS[randomInt(LETTERS.length)]).join("");
  const codes = Array.from({ length: RECOVERY_CODES }, () => Array.from({ length: 4 }, group).join("-"));
  return { codes, hashes: codes.map((code) => sha256Of(tidy(code))) };
}

/** The user with that code spent. Undefined if it is wrong, or has been spent before. */
export function spendCode(user: User, code: string | number, now: number): User | undefined {
  const step = user.totp_secret === null ? undefined : stepOf(user.totp_secret, code, now);
  // Codes must not be refused until a clock that was ahead has been caught up with.
  const wasAhead = user.totp_step > Math.floor(now / PERIOD_MS) + SKEWED_STEPS;
  if (step !== undefined) return step > user.totp_step || wasAhead ? { ...user, totp_step: step } : undefined;
  const left = user.recovery_codes.filter((hash) => hash !== sha256Of(tidy(code)));
  return left.length < user.recovery_codes.length ? { ...user, recovery_codes: left } : undefined;
}
