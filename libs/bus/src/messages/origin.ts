import { z } from "zod";

/** Where a pipeline that lives in a repository was read. Its run reaches only what is granted to that repository. */
export const originSchema = z.object({
  /** The repository's path, such as `acme/app`. */
  repo: z.string(),
  file: z.string(),
  commit: z.string().optional(),
  defaultBranch: z.string(),
  cloneUrl: z.string(),
  connector: z.string().optional(),
  privileged: z.boolean(),
  /** The id of the copy that was read for this event. Without one, the run follows a stored revision. */
  copy: z.string().optional(),
  /** The file is broken, and this says where. The run fails with it, which tells the forge and the channels. */
  fault: z.string().optional(),
});

export type Origin = z.infer<typeof originSchema>;
