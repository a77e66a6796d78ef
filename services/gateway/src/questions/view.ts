import type { QuestionView } from "@belfry/api";
import { answerTo, formOf, hasExpired, type Question, TYPED, textOfAnswer } from "@belfry/protocol";
import { type Caller, hasRole } from "../access/callers.ts";
import { iso } from "../http/iso.ts";

export function viewOf(question: Question): QuestionView {
  const { id, title, options, asked_by, task_key, run_id, asked_at, expires_at } = question;
  const { text = false, text_label = null, multiple = false, details = null } = formOf(question) ?? {};
  const answer = answerTo(question);
  const given = answer && question.answer;
  const unanswered = question.answer || hasExpired(question, Date.now()) ? "expired" : "open";
  const status = given ? "answered" : unanswered;
  return {
    id,
    title,
    question: question.text,
    options,
    asked_by,
    task_key,
    run_id,
    status,
    text,
    text_label,
    multiple,
    details,
    asked_at: iso(asked_at),
    expires_at: iso(expires_at),
    answer: answer && textOfAnswer(answer),
    chosen: answer?.chosen ?? [],
    typed: answer?.typed ?? null,
    answered_by: given?.by ?? null,
    answered_at: given ? iso(given.at) : null,
  };
}

/** Typed text and details are only for those who may answer. */
export function viewFor(caller: Caller, question: Question): QuestionView {
  const view = viewOf(question);
  if (hasRole(caller, "operator")) return view;
  const hidden = view.typed && { typed: TYPED, answer: textOfAnswer({ chosen: view.chosen, typed: TYPED }) };
  return { ...view, details: null, ...hidden };
}
