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
