/** The limits that users are told about, in docs/configuration.md. */
export const LIMITS = {
  configBytes: 16 * 1024 * 1024,
  tasks: 50_000,
  taskKeyLength: 128,
  /** One task as JSON. It has to fit in one message on the bus. */
  taskBytes: 256 * 1024,
  retries: 100,
  requestBodyBytes: 1024 * 1024,
  /** A notification's file. It is also what ntfy takes by default. */
  attachmentBytes: 15 * 1024 * 1024,
  /** A request with such a file in it, in base64. */
  requestWithFileBytes: 21 * 1024 * 1024,
  /** All parameters of one run, as JSON. */
  paramsBytes: 64 * 1024,
  secretBytes: 64 * 1024,
  secrets: 1000,
  /** All the secrets of one task, which travel in its message on the bus. */
  taskSecretsBytes: 512 * 1024,
  /** Kept of each of stdout and stderr: half from the start, half from the end. */
  outputBytes: 256 * 1024,
  /** Runs of one task that may wait for their turn, or be caught up at once. */
  backlog: 1000,
  /** A run and all the follow-ups that come of it, retries aside. */
  chain: 1000,
  /** What one run writes to BELFRY_OUTPUT. */
  runOutputsBytes: 64 * 1024,
  /** The outputs of all the runs before one, which travel in its request. */
  runInputsBytes: 256 * 1024,
} as const;

/** A slot less late than this is merely late, and runs whatever `catch_up` says. */
export const MISSED_AFTER_MS = 60_000;

/** A slot is requested this much ahead, so that a worker has it in hand when it comes. */
export const LEAD_MS = 20;
/** Slots that share an instant are requested earlier still. It is under a second, so that none overtakes an earlier slot. */
export const LONGEST_LEAD_MS = 900;

export const TERMINAL_LIMITS = {
  columns: 500,
  rows: 200,
  /** Characters in one request. */
  input: 65_536,
} as const;

/** These commands to a terminal take as long as their count, so one with a higher count than any screen needs is ignored. */
export const COUNTED_COMMANDS = { finals: [..."bILMSTZ"], most: 500 };
