/** A request that cannot be met as it was made. Commands print the message and exit with 2. */
export class UsageError extends Error {
  override name = "UsageError";
}
