import { bitbucket } from "./bitbucket/bitbucket.ts";
import type { Forge } from "./forge.ts";
import { forgejo, gitea, gogs } from "./gitea/gitea.ts";
import { github } from "./github/github.ts";
import { gitlab } from "./gitlab/gitlab.ts";
import { harnessCode } from "./harness/harness-code.ts";

export const FORGES: ReadonlyMap<string, Forge> = new Map(
  Object.entries({ github, gitlab, gitea, forgejo, gogs, bitbucket, "harness-code": harnessCode }),
);

export const forgeNamed = (name: string | undefined): Forge | undefined => FORGES.get(name?.toLowerCase() ?? "");
