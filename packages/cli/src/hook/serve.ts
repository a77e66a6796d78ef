import { basename } from "node:path";
import { text } from "node:stream/consumers";
import { messageOf, type Paths, UserError } from "@belfry/runtime";
import { z } from "zod";
import { closingOnSignal } from "../questions/signals.ts";
import { type Decision, decide } from "./decide.ts";
import { type HookFlags, timeoutOf } from "./flags.ts";
import { openPhone } from "./phone.ts";
import { isSwitchedOff } from "./switch.ts";

const optionalText = z.string().optional().catch(undefined);
const eventSchema = z.object({
  hook_event_name: z.string(),
  cwd: optionalText,
  title: optionalText,
  message: optionalText,
  tool_name: optionalText,
  tool_input: z.unknown().optional(),
});

function print(decision: Decision): void {
  console.log(JSON.stringify({ hookSpecificOutput: { hookEventName: "PermissionRequest", decision } }));
}

function parseEvent(input: string) {
  try {
    return eventSchema.parse(JSON.parse(input));
  } catch {
    throw new UserError('stdin is not JSON with a "hook_event_name"');
  }
}

/**
 * Serves Claude Code's hooks. Whatever goes wrong with a permission request, or with reading one, is never a yes.
 * Printing no decision leaves the agent's own prompt.
 */
export async function hook(paths: Paths, flags: HookFlags & { config?: string }): Promise<void> {
  function fallBack(message: string) {
    if (flags.fallback !== "prompt") print({ behavior: "deny", message });
  }
  let notifying = false;
  try {
    const input = await text(process.stdin);
    if (isSwitchedOff(process.env)) return;
    const { hook_event_name: name, cwd, title, message, tool_name, tool_input } = parseEvent(input);
    const where = cwd ? ` in ${basename(cwd).slice(0, 80)}` : "";
    const phone = openPhone(paths, { isConfigNamed: Boolean(flags.config || process.env.BELFRY_CONFIG) });
    notifying = name === "Notification";
    if (notifying)
      await phone.notify({
        title: title ?? `Claude Code${where}`,
        message: message || "Claude Code needs you",
      });
    if (name !== "PermissionRequest") return;

    const timeout = timeoutOf(flags);
    const request = { tool: tool_name ?? "a tool", input: tool_input, where, timeout };
    const decision = await closingOnSignal((stop) => decide(request, (asking) => phone.ask(asking, stop)));
    if (decision) print(decision);
    else fallBack(`The user was asked through Belfry, and did not answer within ${timeout} seconds.`);
  } catch (error) {
    console.error(`belfry: ${messageOf(error)}`);
    // A decision is read only from a hook that exits 0.
    if (notifying) process.exitCode = 1;
    else fallBack(`The user could not be asked through Belfry: ${messageOf(error)}`);
  }
}
