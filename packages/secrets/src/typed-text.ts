// Seals what is typed into a terminal for a key that only the terminal's host has, and only for as long as it runs.
import { generateKeyPairSync } from "node:crypto";
import { textOf, unwrapKey, wrap } from "./keyring.ts";

/** Text is padded to a multiple of this, so that a key and a password look alike. */
const BLOCK = 64;

/** Undefined when `publicKey` is no usable key. */
export function sealTyped(text: string, publicKey: string): string | undefined {
  const json = JSON.stringify(text);
  return wrap(Buffer.from(json.padEnd(BLOCK * Math.ceil(json.length / BLOCK))), publicKey);
}

export function createTypingKey() {
  const pair = generateKeyPairSync("x25519");
  const key = { privateKey: pair.privateKey, publicKey: textOf(pair.publicKey) };
  return {
    publicKey: key.publicKey,
    /** Undefined for what was sealed for another key. */
    open(wrapped: string): string | undefined {
      const json = unwrapKey({ key_id: "", copies: [{ login: key.publicKey, wrapped }] }, key);
      return json && String(JSON.parse(json.toString()));
    },
  };
}
