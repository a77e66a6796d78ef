/** Written into every message and every stream. Adding a field does not change it; changing a meaning does. */
export const FORMAT_VERSION = 1;

export const STREAMS = {
  requests: "BELFRY_REQUESTS",
  runs: "BELFRY_RUNS",
  outbox: "BELFRY_OUTBOX",
  journal: "BELFRY_JOURNAL",
  inbox: "BELFRY_INBOX",
  presses: "BELFRY_PRESSES",
  logs: "BELFRY_LOGS",
  channels: "BELFRY_CHANNELS",
  rooms: "BELFRY_ROOMS",
} as const;

export const BUCKETS = {
  tasks: "belfry_tasks",
  settings: "belfry_settings",
  cursors: "belfry_cursors",
  heartbeats: "belfry_pulses",
  turns: "belfry_turns",
  notifierSettings: "belfry_notifier_settings",
  notifierState: "belfry_notifier_state",
  strikes: "belfry_strikes",
  alertStrikes: "belfry_alert_strikes",
  questions: "belfry_questions",
  steps: "belfry_steps",
  bodies: "belfry_bodies",
  attachments: "belfry_attachments",
} as const;

export const SUBJECTS = {
  request: (pool: string) => `belfry.request.${pool}`,
  /** One subject per run, so that a write can be made conditional on the run's last record. */
  run: (runId: string) => `belfry.run.${runId}`,
  queued: "belfry.queued",
  requeue: "belfry.nudge",
  logBlock: "belfry.log.block",
  /** In no stream, so it costs no write. */
  logDraft: "belfry.log.draft",
  outbox: "belfry.outbox",
  channel: (name: string) => `belfry.channel.${name}`,
  journal: (type: string) => `belfry.journal.${type}`,
  question: "belfry.inbox",
  alert: "belfry.alert",
  /** One subject per grant, so that each can be written once. */
  press: (grantId: string) => `belfry.press.${grantId}`,
  /** For other programs: request and reply, in plain JSON. */
  notify: "belfry.notify",
  /** By which a worker has another service make the bucket of attachments. */
  makeAttachments: "belfry.attachments.make",
  room: (roomId: string, part: string) => `belfry.room.${roomId}.${part}`,
  /** From a worker to the gateway. In no stream. */
  roomCall: "belfry.rooms",
  presence: "belfry.presence",
  /** From a service that has just come, to the workers that do not listen to beats. Their logins may hear any call. */
  rollCall: "belfry.call.beat.all",
  call: (name: string, instance: string) => `belfry.call.${name}.${instance}`,
} as const;
