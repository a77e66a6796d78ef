import type { RefusalBody } from "@belfry/api";
import { BusUnavailable } from "@belfry/bus";
import { InvalidEditError, StaleEditError, UnknownTaskError, UnwritableError } from "@belfry/config";
import { isDiskFault } from "@belfry/history";
import { type Logger, messageOf, UserError } from "@belfry/runtime";
import type { z } from "zod";

/** A request that is turned down, with the status to say so in. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    detail: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(detail);
  }
}

/** Names the first few fields that do not fit their schema. */
export function invalidInput({ issues }: z.ZodError): Refusal {
  const faults = issues
    .slice(0, 10)
    .map(({ path, message }) => `${path.join(".").slice(0, 200) || "body"}: ${message.slice(0, 300)}`);
  return new Refusal(422, faults.join("; "));
}

/** The first that fits. Any other fault that a user can mend is bad input. */
const STATUSES = [
  [UnknownTaskError, 404],
  [StaleEditError, 412],
  [BusUnavailable, 503],
  [UnwritableError, 507],
  [UserError, 422],
] as const;

const refuse = (body: RefusalBody, init: ResponseInit) => Response.json(body, init);

/** The one place where an error becomes a reply. */
export function replyTo(error: unknown, log: Logger): Response {
  const detail = messageOf(error);
  if (error instanceof Refusal) return refuse({ detail }, { status: error.status, headers: error.headers });
  if (error instanceof InvalidEditError) return refuse({ detail, errors: error.errors }, { status: 422 });
  if (isDiskFault(error))
    return refuse({ detail: `history.db cannot be written: ${detail}` }, { status: 507 });
  const status = STATUSES.find(([kind]) => error instanceof kind)?.[1];
  if (status) return refuse({ detail }, { status });
  log.error({ err: error }, "a request failed");
  return refuse({ detail: "the gateway failed; its log has the cause" }, { status: 500 });
}
