export { type CommitDecision, decideAtCommit, originOf } from "./at-commit.ts";
export { disableRepository, enableRepository } from "./enable.ts";
export { isReadAtCommit, whyUnheard } from "./hearing.ts";
export { type Context as RepositoryContext, repositoryContext, withReader } from "./session.ts";
export {
  monorepoOf,
  monorepoShape,
  type RepositorySettings,
  repoPatternsSchema,
  repositoriesSchema,
} from "./settings.ts";
export { noteTrouble, syncRepository } from "./sync.ts";
