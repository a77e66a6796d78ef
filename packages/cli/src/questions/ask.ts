import { DENY, secondsOf, textOfAnswer } from "@belfry/protocol";
import { exitWith, type Paths, UserError } from "@belfry/runtime";
import { checkAsking, putQuestion } from "./put.ts";
import { closingOnSignal } from "./signals.ts";

interface Flags {
  option?: string[];
  text?: boolean;
  multiple?: boolean;
  timeout: string;
  title?: string;
}

/** Exits 2 for anything but an answer, so that `belfry ask ... && act` never acts by accident. */
export async function ask(paths: Paths, question: string, flags: Flags): Promise<void> {
  const { option: options, text, multiple, title } = flags;
  const given = {
    question,
    options,
    text,
    multiple,
    title,
    timeout: Number(flags.timeout) || secondsOf(flags.timeout),
  };
  const answer = await closingOnSignal(async (stop) => putQuestion(paths, checkAsking(given), stop)).catch(
    (error) => exitWith(error, 2),
  );
  if (answer === null) exitWith(new UserError("nobody answered in time"), 2);
  process.stdout.write(`${textOfAnswer(answer)}\n`);
  // Where there is a Deny to choose, words in place of a yes may well be a no.
  const isTypedInstead = answer.chosen.length === 0 && options?.some((option) => option.trim() === DENY);
  if (answer.chosen.includes(DENY) || isTypedInstead) process.exitCode = 1;
}
