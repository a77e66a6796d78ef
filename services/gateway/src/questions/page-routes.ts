// For the page that a notification opens. Its link holds a grant, so nobody need be signed in.
import type { Question } from "@belfry/protocol";
import type { Gateway } from "../context.ts";
import { Refusal } from "../http/refusal.ts";
import { type Call, DONE, type Route } from "../http/route.ts";
import { answerQuestion } from "./answer.ts";
import { viewOf } from "./view.ts";

/** The audit trail has this name for whoever presses a button, too. */
const ACTOR = "a phone";

export function pageRoutes(route: Route, gateway: Gateway): void {
  const { bus } = gateway;

  async function questionOf({ body, wrongSecret }: Call<unknown, { grant: string }>): Promise<Question> {
    const id = await bus.grants.verifyPage(body.grant);
    if (id === undefined) throw wrongSecret(new Refusal(403, "this is not one of Belfry's links"));
    const question = await bus.questions.get(id);
    if (!question) throw new Refusal(410, "the question has closed");
    return question;
  }

  route("POST /answer/question", async (call) => {
    const view = viewOf(await questionOf(call));
    const { status, title, question, options, text, text_label, multiple, details, expires_at } = view;
    const shown = { title, question, options, text, text_label, multiple, details, expires_at };
    return { status, question: status === "open" ? shown : null };
  });

  route("POST /answer", async (call) => {
    const question = await questionOf(call);
    if (question.answer)
      throw new Refusal(
        409,
        `the question has ${question.answer.option ? "already been answered" : "closed"}`,
      );
    await answerQuestion(gateway, question, call.body, ACTOR);
    return DONE;
  });
}
