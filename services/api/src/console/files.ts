/** The console's files by path, gzipped and in base64. Only the bundle has them: the build replaces this module. */
export const files: Record<string, string> = {};
