/** Whether the loader and the plugin compile this path, which may end in a query. Packages come compiled, or not at all. */
export function isUsersScript(path: string): boolean {
  return /\.([cm]?[jt]s|[jt]sx)(\?.*)?$/.test(path) && !/(^|[\\/])node_modules[\\/]/.test(path);
}
