import { secretUses } from "@belfry/config";
import { LIMITS, SECRET_NAME } from "@belfry/protocol";
import { explainDiskFault } from "@belfry/runtime";
import type { Vault } from "@belfry/secrets";
import type { Gateway } from "../context.ts";
import { iso } from "../http/iso.ts";
import { Refusal } from "../http/refusal.ts";
import { DONE, type Route } from "../http/route.ts";

const UNUSED = { tasks: [], settings: [] };

const byName = (a: { name: string }, b: { name: string }) => a.name.localeCompare(b.name, "en");

export function secretRoutes(route: Route, gateway: Gateway): void {
  const { config, catalog, secrets, recorder, ownProblems } = gateway;
  const useOf = (name: string) => ({ name, ...(secretUses(config.current()).get(name) ?? UNUSED) });

  function refuseIfUnopened() {
    const fault = secrets.fault();
    if (fault) throw new Refusal(503, `the secrets cannot be opened: ${fault}; see belfry doctor`);
  }

  /** The file first, then the bus, and only then the reply. */
  async function change(actor: string, action: string, name: string, write: (vault: Vault) => Promise<void>) {
    try {
      await config.changeSecrets(async () => write(await secrets.open()));
    } catch (error) {
      const diskFault = explainDiskFault(error);
      if (diskFault) throw new Refusal(507, diskFault);
      refuseIfUnopened();
      throw error;
    }
    // The file may have been refused for want of this secret.
    if (ownProblems.has("config")) await config.reload().catch(() => {});
    await Promise.all([catalog.published(), recorder.audit(actor, action, { detail: name })]);
    return { ...DONE, ...useOf(name) };
  }

  route("GET /secrets", () => {
    refuseIfUnopened();
    const uses = secretUses(config.current());
    const stored = secrets.vault()?.list() ?? [];
    const missing = [...uses].filter(([name]) => secrets.get(name) === undefined);
    return {
      secrets: stored
        .map(({ name, changed_at }) => ({ name, changed_at: iso(changed_at), ...(uses.get(name) ?? UNUSED) }))
        .sort(byName),
      missing: missing.map(([name, use]) => ({ name, ...use })).sort(byName),
    };
  });

  route("PUT /secrets/{name}", async ({ param, body: { value }, caller }) => {
    const name = param("name");
    if (!SECRET_NAME.test(name))
      throw new Refusal(
        422,
        "a secret's name is up to 64 letters, digits, underscores and dashes, with no dash in front",
      );
    let created = false;
    const reply = await change(caller.name, "secret.set", name, async (vault) => {
      created = vault.get(name) === undefined;
      if (created && vault.list().length >= LIMITS.secrets)
        throw new Refusal(429, `there are ${LIMITS.secrets} secrets, which is the limit`);
      config.checkToken((other) => (other === name ? value : vault.get(other)));
      await vault.set(name, value, Date.now());
    });
    return { ...reply, created };
  });

  route("DELETE /secrets/{name}", ({ param, caller }) => {
    const name = param("name");
    refuseIfUnopened();
    if (secrets.get(name) === undefined) throw new Refusal(404, `Secret '${name.slice(0, 100)}' not found`);
    return change(caller.name, "secret.remove", name, async (vault) => {
      if (useOf(name).settings.includes("api.token"))
        throw new Refusal(
          409,
          `api.token refers to ${name}, and without it you could not sign in; change api.token first`,
        );
      await vault.remove(name);
    });
  });
}
