/** A `Pipeline` resource on Kubernetes. */
export interface Resource {
  namespace: string;
  name: string;
}

/** The `owner` of the document that mirrors this resource. */
export const resourceOwner = ({ namespace, name }: Resource): string => `kubernetes:${namespace}/${name}`;

export function resourceOf(owner: string | undefined): Resource | undefined {
  const [, namespace, name] = /^kubernetes:([^/]+)\/(.+)$/.exec(owner ?? "") ?? [];
  return namespace && name ? { namespace, name } : undefined;
}

/** The `owner` of a pipeline that is a file on a repository's default branch. */
export const repositoryOwner = (repository: string, file: string): string => `repository:${repository}/${file}`;

export function repositoryFileOf(owner: string | undefined): { repository: string; file: string } | undefined {
  const [, repository, file] = /^repository:([^/]+)\/(.+)$/s.exec(owner ?? "") ?? [];
  return repository && file ? { repository, file } : undefined;
}
