// Lines to paste into a shell.
import { shellQuote } from "@belfry/protocol/shell";

export const webhookLine = (url: string) =>
  `curl -fsS -H "Authorization: Bearer $SECRET" -d 'input for the run' ${shellQuote(url)}`;

export const pingLine = (url: string) => `curl -fsS --retry 5 ${shellQuote(url)}`;

export const wrappedJob = (url: string) =>
  [
    `URL=${shellQuote(url)}`,
    'curl -fsS --retry 5 "$URL/start"',
    "./your-job >job.log 2>&1",
    'curl -fsS --retry 5 --data-binary @job.log "$URL/$?"',
  ].join("\n");
