export {
  BUILT_IN_EVENTS,
  type Catalogue,
  catalogueWith,
  type DeclaredEventTypes,
  eventTypesSchema,
} from "./catalogue/catalogue.ts";
export type { EventType, Filter, PatternFilter } from "./catalogue/event-type.ts";
export { cdEventDrafts, isCdEvent } from "./cdevents.ts";
export { loopIn } from "./chains.ts";
export { checkedDraft, eventTypeNamed, quoted, refFields } from "./check-fields.ts";
export { compiled } from "./compiled.ts";
export {
  type Arrival,
  type Draft,
  envelopeOf,
  manualEvent,
  refuseTooMany,
  replayedEvent,
  tickEvent,
} from "./drafts.ts";
export { type Envelope, envelopeSchema, type Lookup } from "./envelope.ts";
export { EventError, type EventProblem, parseBody, readShape, within } from "./event-error.ts";
export { isComment, mentionDrafts, OWN_COMMENT_MARK } from "./mentions.ts";
export { BUILT_IN_SOURCE, postedDrafts, postedEvents } from "./posted-events.ts";
export { refChangeOf } from "./ref-changes.ts";
export { CODEBASE_FIELDS, codebaseView, present, triggerFieldNames, triggerView } from "./views.ts";
