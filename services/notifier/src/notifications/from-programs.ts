import type { Bus } from "@belfry/bus";
import {
  forChannelsOn,
  ignoredIn,
  isNotifying,
  isNtfyOn,
  type NotifierSettings,
  notificationOf,
  randomId,
  readSending,
} from "@belfry/protocol";
import { messageOf } from "@belfry/runtime";

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

/** Answers another program's request to send a notification, in the words of `POST /notify`. Never rejects. */
export async function sendForProgram(
  bus: Bus,
  body: string,
  settings: Promise<NotifierSettings>,
): Promise<object> {
  try {
    const current = await settings;
    const queued = isNotifying(current);
    const read = readSending(parseJson(body), Date.now());
    if ("error" in read) {
      const issue = read.error.issues[0];
      const detail = issue?.path.length
        ? `${issue.path.join(".")}: ${issue.message}`
        : 'send JSON such as {"message": "hello"}';
      return { success: false, detail };
    }
    const id = randomId();
    const sending = queued
      ? await bus.attachments.store(id, forChannelsOn(read.sending, isNtfyOn(current)))
      : read.sending;
    if (queued) await bus.outbox.add(notificationOf(sending, id, Date.now()));
    return { success: true, queued, ignored: ignoredIn(sending) };
  } catch (error) {
    return { success: false, detail: messageOf(error) };
  }
}
