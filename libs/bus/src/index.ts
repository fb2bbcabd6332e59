export { type Bus, type BusOptions, DEFAULT_STORAGE, openBus, openUpkeep, ServerTooOldError } from "./bus.ts";
export { BusUnavailableError, TransientError } from "./jetstream/errors.ts";
export type { Follower } from "./jetstream/follower.ts";
export type { StorageSettings } from "./jetstream/provisioner.ts";
export { currentTraceparent, inTrace } from "./jetstream/tracing.ts";
export type { Stored } from "./jetstream/typed-stream.ts";
export type { Delivery, Worker } from "./jetstream/worker.ts";
export { Keyring, KeyringError, newMasterKey } from "./keyring.ts";
export { type AgentActivity, type AgentGrant, agentActivitySchema, type McpRequest } from "./messages/agent.ts";
export type { Attempt, StepResult } from "./messages/attempt.ts";
export type { LogChunk, LogPart } from "./messages/log-chunk.ts";
export type { Origin } from "./messages/origin.ts";
export { NO_POOL, POOL_NAME } from "./messages/pool.ts";
export type {
  Ending,
  Gate,
  NodeStatus,
  Refusal,
  Run,
  RunNode,
  RunNotice,
  RunStatus,
} from "./messages/run.ts";
export { ABOUT_FIELDS, hasEnded, indexOf, nodeStatusSchema, nodesOf, RUN_STATUSES, runSchema } from "./messages/run.ts";
export type { RunInput, RunRequest } from "./messages/run-input.ts";
export type {
  AttemptId,
  CacheSpec,
  CloneSpec,
  Release,
  SealedTask,
  StepAction,
  StepContainer,
  StepTask,
  Volume,
  Workspace,
} from "./messages/step-task.ts";
export { attemptKey, GUARDED_POD_OPTIONS } from "./messages/step-task.ts";
export type { Burst, Group, StormCheck } from "./messages/storm.ts";
export type { AuditEntry } from "./stores/audit.ts";
export type { CacheEntry, CacheIdentity } from "./stores/caches.ts";
export {
  type Credential,
  type CredentialStore,
  type CredentialSummary,
  type Restrictions,
  restrictionsSchema,
} from "./stores/credentials.ts";
export type { BuriedMessage } from "./stores/dead-letters.ts";
export type { Decision, RepositoryDecision } from "./stores/decisions.ts";
export { type DeliveryNote, deliverySchema } from "./stores/deliveries.ts";
export {
  type DocumentContent,
  type DocumentStore,
  type Revision,
  RevisionConflict,
  type StoredDocument,
  type Writing,
} from "./stores/documents.ts";
export type { Period } from "./stores/events.ts";
export { isLogCursor, type LogEntry, type LogQuery } from "./stores/logs.ts";
export { type Resource, repositoryFileOf, repositoryOwner, resourceOf, resourceOwner } from "./stores/owners.ts";
export { POOL_HEARTBEAT_MS } from "./stores/pools.ts";
export type { Report } from "./stores/reports.ts";
export { MONOREPO_SELECTIONS, type Repository, type RepositoryRead } from "./stores/repositories.ts";
export { lineOf, type RunSummary } from "./stores/runs.ts";
export { finishedInput } from "./stores/steps.ts";
export { ROLES, type Role, stateOf, type TokenSummary } from "./stores/tokens.ts";
export { verifyBackup } from "./upkeep/backup.ts";
export type { Survey } from "./upkeep/survey.ts";
