// Import this with `await import`, or from a file that is, so that an install without secrets never loads it.
export { keyringFor, type LoginKey, loginKeyOf, type Reader, unwrapKey } from "./keyring.ts";
export { openValues, PURPOSES, sealValues } from "./sealing.ts";
export { createTypingKey, sealTyped } from "./typed-text.ts";
export { openVault, type Vault } from "./vault.ts";
