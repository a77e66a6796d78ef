/** Whether docker-compose.yml started this process, in which case a fix is a command for the host. */
export const isUnderCompose = () => process.env.BELFRY_UNDER_COMPOSE === "true";

/** A `belfry ssh` command as the user must type it, for a message. */
export const sshCommand = (words: string) =>
  `${isUnderCompose() ? "docker compose exec worker " : ""}belfry ssh ${words}`;

/** Under Compose, `belfry worker` would start one in the gateway's container, beside the config and its secrets. */
export function howToStartWorker(pool: string): string {
  const byHand = `belfry worker --pool ${pool}`;
  if (!isUnderCompose()) return `start one with: ${byHand}`;
  if (pool === "default")
    return "see why with: docker compose logs --tail 20 worker; then: docker compose up -d";
  if (pool === "docker")
    return "switch on the Docker worker, as docs/compose.md says; if it is on: docker compose logs --tail 20 docker-worker";
  return `take "pool" off its tasks, or on that pool's own host run: ${byHand}`;
}
