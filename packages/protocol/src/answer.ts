// What may be answered to a question, and how an answer is stored.
import type { Form, Question } from "./question.ts";

const LONGEST_ANSWER = 10_000;

/** Stands for typed text wherever an answer is named: in the audit trail, in notifications, and to viewers. */
export const TYPED = "(typed)";

export interface Answer {
  /** Some of the question's options. */
  chosen: string[];
  typed: string | null;
}

const TEXT_ALONE: Form = { text: true, text_label: null, multiple: false, details: null };

/** A service of the first release drops `form` when it writes a question. One with no options still takes text. */
export function formOf({ form, options }: Pick<Question, "form" | "options">): Form | undefined {
  return form ?? (options.length === 0 ? TEXT_ALONE : undefined);
}

/** Why the question does not take this answer, if it does not. The reason never quotes the answer. */
export function faultOfAnswer(question: Question, { chosen, typed }: Answer): string | undefined {
  const { options } = question;
  const form = formOf(question);
  const useAnOption = `use one of ${options.join(", ")}`;
  if (chosen.some((option) => !options.includes(option)))
    return options.length > 0 ? `option: ${useAnOption}` : "option: this question has none; send text";
  if (typed === null && chosen.length === 0)
    return options.length > 0 ? `option: ${useAnOption}` : "text: the answer is missing";
  if (typed !== null) {
    if (!form?.text) return `text: this question takes none; ${useAnOption}`;
    if (typed.trim() === "") return "text: the answer is empty";
    if (typed.length > LONGEST_ANSWER) return `text: an answer is at most ${LONGEST_ANSWER} characters`;
    if (typed.includes("\0") || /\p{Surrogate}/u.test(typed))
      return "text: the answer holds a NUL or half a character, which cannot be printed";
  }
  const count = chosen.length + (typed === null ? 0 : 1);
  return count > 1 && !form?.multiple ? "this question takes only one answer" : undefined;
}

/** `option` is all that the first release reads, and it repeats that in the audit trail, so typed text stays out of it. */
export function storedAnswer({ options }: Question, answer: Answer, by: string, at: number) {
  const chosen = options.filter((option) => answer.chosen.includes(option));
  const { typed } = answer;
  const option = (typed === null ? chosen : [...chosen, TYPED]).join(", ");
  return typed === null && chosen.length === 1 ? { option, by, at } : { option, by, at, chosen, typed };
}

/** Null while the question is open, and when it closed unanswered. */
export function answerTo({ answer, options }: Question): Answer | null {
  if (answer?.chosen) return { chosen: answer.chosen, typed: answer.typed ?? null };
  return answer?.option && options.includes(answer.option) ? { chosen: [answer.option], typed: null } : null;
}

/** As `belfry ask` prints it: each chosen option on a line, and then the typed text as it is. */
export function textOfAnswer({ chosen, typed }: Answer): string {
  return (typed === null ? chosen : [...chosen, typed]).join("\n");
}
