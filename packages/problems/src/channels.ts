// Problems with the channels other than ntfy, and whether any way out is left.
import type { Bus } from "@belfry/bus";
import {
  type ChannelState,
  isNtfyOn,
  isPush,
  kindOfProblem,
  type NotifierSettings,
  type Problem,
  problemKeyOfChannel,
} from "@belfry/protocol";
import { formatLocal } from "@belfry/schedule";
import type { UndatedProblem } from "./found.ts";

type Fault = Pick<UndatedProblem, "since" | "message" | "disabling">;

function faultOf({ name, delivery, partly }: ChannelState, time: (at: number) => string): Fault | undefined {
  if (delivery?.outage) {
    const { since, message } = delivery.outage;
    return {
      since,
      message: `Notifications for '${name}' have been waiting since ${time(since)}: ${message}`,
      disabling: true,
    };
  }
  if (delivery?.refusal) {
    const { since, at, count, message } = delivery.refusal;
    return {
      since: since ?? at,
      message: `'${name}' refuses notifications (${count} so far): ${message}`,
      disabling: true,
    };
  }
  if (!partly) return undefined;
  return { since: partly.since, message: `'${name}' did not reach everyone: ${partly.message}` };
}

/** `deaf` is web push with no device. That is a problem only where no other channel works. */
export async function lookAtChannels(bus: Bus, settings: NotifierSettings, now: number) {
  const problems: UndatedProblem[] = [];
  if (settings.channels.length === 0) return { problems, deaf: undefined };
  const push = settings.channels.find(isPush);
  const [states, webPush] = await Promise.all([
    bus.notifierState.channels.get(),
    push && bus.notifierState.webPush.get(),
  ]);
  const deaf = webPush?.devices.length ? undefined : push?.name;
  for (const { name } of settings.channels) {
    const state = states?.channels.find((each) => each.name === name);
    const fault = state && name !== deaf && faultOf(state, (at) => formatLocal(at, settings.timezone, now));
    if (!fault) continue;
    const fix = `mend that, on its server or in channels.${name}; then test it under Settings, Channels`;
    problems.push({
      ...fault,
      key: problemKeyOfChannel(name),
      source: "bus",
      name: `Channel '${name}'`,
      fix,
    });
  }
  return { problems, deaf };
}

export const isAboutDelivery = ({ key }: Pick<Problem, "key">) =>
  ["ntfy", "channel"].includes(kindOfProblem(key));

/** A channel's problem is disabling only while no other channel works, since one that does can tell of it. */
export function weighDelivery(
  problems: UndatedProblem[],
  settings: NotifierSettings,
  deaf: string | undefined,
): UndatedProblem[] {
  if (settings.channels.length === 0) return problems;
  const down = problems.filter(({ disabling }) => disabling).map(({ key }) => key);
  const anyWorks =
    (isNtfyOn(settings) && !down.some((key) => kindOfProblem(key) === "ntfy")) ||
    settings.channels.some(({ name }) => name !== deaf && !down.includes(problemKeyOfChannel(name)));
  if (anyWorks) return problems.map((each) => (isAboutDelivery(each) ? { ...each, disabling: false } : each));
  if (deaf === undefined) return problems;
  return [
    ...problems,
    {
      key: problemKeyOfChannel(deaf),
      source: "bus",
      name: `Channel '${deaf}'`,
      message: `No device is subscribed to '${deaf}', and no other channel works, so a failure tells nobody`,
      fix: "on each device, open Notifications in the dashboard and choose Notify this device",
      disabling: true,
    },
  ];
}
