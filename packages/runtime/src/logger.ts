import { type Logger, pino } from "pino";

export type { Logger };

/** JSON lines on stdout, or plain lines where a person is watching. `BELFRY_LOG_FORMAT` decides otherwise. */
export async function createLogger(env = process.env): Promise<Logger> {
  const readable = env.BELFRY_LOG_FORMAT ? env.BELFRY_LOG_FORMAT === "pretty" : process.stdout.isTTY;
  const pretty = readable ? (await import("pino-pretty")).default : undefined;
  const stream = pretty
    ? pretty({ sync: true, singleLine: true, translateTime: "SYS:HH:MM:ss", ignore: "pid,hostname" })
    : pino.destination({ sync: true });
  // A full disk or a closed pipe under the log must not stop the runs.
  stream.on("error", () => {});
  return pino({ timestamp: pino.stdTimeFunctions.isoTime }, stream);
}
