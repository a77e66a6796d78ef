export { type Body, ENDPOINTS, type EndpointName, type Query, type Reply } from "./all-endpoints.ts";
export type { BadgeState } from "./badges.ts";
export type { Endpoint } from "./endpoint.ts";
export type { EventData } from "./events.ts";
export type { QuestionView } from "./questions.ts";
export { type FieldError, type RefusalBody, refusalSchema } from "./refusal.ts";
export type { MessageView, RoomView } from "./rooms.ts";
export type { OutputChunk } from "./run-logs.ts";
export type { TaskHealth } from "./run-statistics.ts";
export {
  type RunFilters,
  type RunNotification,
  type RunView,
  runViewSchema,
  type Waiting,
} from "./runs.ts";
export { day, type Paging } from "./shared.ts";
export type { ProblemView, Unheard } from "./status.ts";
export type { StrikesView } from "./strikes.ts";
export { runReply, type ServedTask } from "./tasks.ts";
export type { TerminalView, WaitView } from "./terminals.ts";
export type { Collision, TimelineRow } from "./timeline.ts";
