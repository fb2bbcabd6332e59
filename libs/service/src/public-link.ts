/** Where people reach a path, if the config file gives `publicUrl`. */
export const publicLink = (publicUrl: string | undefined, path: string): string | undefined =>
  publicUrl && publicUrl + path;

export const runUrl = (publicUrl: string | undefined, runId: string): string | undefined =>
  publicLink(publicUrl, `/api/v1/runs/${runId}`);
